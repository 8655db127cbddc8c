from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0010_bycatch_log_and_photos"),
    ]

    operations = [
        migrations.AddField(
            model_name="efficiencyrelease",
            name="recapture_date",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="efficiencyrelease",
            name="recaptured",
            field=models.IntegerField(null=True),
        ),
        migrations.AlterField(
            model_name="captureevent",
            name="date",
            field=models.DateField(null=True),
        ),
        migrations.AlterField(
            model_name="fish",
            name="date",
            field=models.DateField(null=True),
        ),
    ]
