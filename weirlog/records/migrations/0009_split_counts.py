from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0008_second_tag_and_accuracy"),
    ]

    operations = [
        migrations.AddField(
            model_name="trapcatch",
            name="adipose_clipped",
            field=models.BooleanField(null=True),
        ),
        migrations.AddField(
            model_name="trapcatch",
            name="method",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="trapcatch",
            name="origin",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="trapcatch",
            name="sex",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="weircount",
            name="adipose_clipped",
            field=models.BooleanField(null=True),
        ),
        migrations.AddField(
            model_name="weircount",
            name="method",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="weircount",
            name="origin",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="weircount",
            name="sex",
            field=models.CharField(max_length=80, null=True),
        ),
        migrations.AddField(
            model_name="weircount",
            name="time",
            field=models.TimeField(null=True),
        ),
    ]
