from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0007_number_tablets_changes"),
    ]

    operations = [
        migrations.AddField(
            model_name="captureevent",
            name="position_accuracy",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="detection",
            name="position_accuracy",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="fish",
            name="second_tag",
            field=models.CharField(max_length=80, null=True),
        ),
    ]
