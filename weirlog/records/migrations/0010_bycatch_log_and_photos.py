import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0001_initial"),
        ("records", "0009_split_counts"),
    ]

    operations = [
        migrations.CreateModel(
            name="BycatchCount",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("version", models.PositiveIntegerField()),
                ("revision", models.BigIntegerField()),
                ("position", models.BigIntegerField()),
                ("voided", models.BooleanField(default=False)),
                ("comment", models.TextField(null=True)),
                ("date", models.DateField()),
                ("species", models.CharField(max_length=80)),
                ("kind", models.CharField(max_length=80)),
                ("count", models.IntegerField(null=True)),
                (
                    "capture_event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.captureevent",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.season",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["season", "revision"], name="bycatchcount_revision"),
                    models.Index(fields=["season", "voided", "date", "position"], name="bycatchcount_date"),
                ],
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("version", models.PositiveIntegerField()),
                ("revision", models.BigIntegerField()),
                ("position", models.BigIntegerField()),
                ("voided", models.BooleanField(default=False)),
                ("date", models.DateField()),
                ("time", models.TimeField(null=True)),
                ("author", models.CharField(max_length=150, null=True)),
                ("comment", models.TextField()),
                (
                    "season",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.season",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["season", "revision"], name="logentry_revision"),
                    models.Index(fields=["season", "voided", "date", "position"], name="logentry_date"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("version", models.PositiveIntegerField()),
                ("revision", models.BigIntegerField()),
                ("position", models.BigIntegerField()),
                ("voided", models.BooleanField(default=False)),
                ("comment", models.TextField(null=True)),
                ("date", models.DateField()),
                ("time", models.TimeField(null=True)),
                (
                    "capture_event",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.captureevent",
                    ),
                ),
                (
                    "fish",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.fish",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.season",
                    ),
                ),
                (
                    "spawner_survey",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.spawnersurvey",
                    ),
                ),
                (
                    "tracking_survey",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.trackingsurvey",
                    ),
                ),
                (
                    "trap_check",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.trapcheck",
                    ),
                ),
                (
                    "weir_day",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="records.weirday",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["season", "revision"], name="photo_revision"),
                    models.Index(fields=["season", "voided", "date", "position"], name="photo_date"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Picture",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("photo_id", models.UUIDField()),
                ("size", models.PositiveIntegerField()),
                ("received", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
                (
                    "season",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.season",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("season", "photo_id"), name="one_picture_a_photo")
                ],
            },
        ),
    ]
