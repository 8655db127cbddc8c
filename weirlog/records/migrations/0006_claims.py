from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0001_initial"),
        ("records", "0005_checkpoints"),
    ]

    operations = [
        migrations.AddField(
            model_name="change",
            name="claim",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="conflict",
            name="claims",
            field=models.JSONField(null=True),
        ),
        migrations.AlterField(
            model_name="change",
            name="record_id",
            field=models.UUIDField(),
        ),
        migrations.AddIndex(
            model_name="change",
            index=models.Index(fields=["record_id", "action", "version"], name="change_record"),
        ),
    ]
