"""Note beside each of 1.0.0's changes the operation that it came from. The change itself is left as it is.

The merge rules then know it again by any road, and know its place among its tablet's others.
"""

import uuid
from itertools import islice
from typing import Any

from django.db import migrations

SHARED_FORMS = ("weir_day", "weir_count", "trap_catch", "scale_age")


def number_changes(apps: Any, schema_editor: Any) -> None:
    Change, Operation = (apps.get_model("records", name) for name in ("Change", "Operation"))
    sent = Operation.objects.values_list("season_id", "digest", "sequence").iterator()
    while chunk := list(islice(sent, 500)):
        claims = {
            uuid.uuid5(season_id, digest): {"key": digest[:16], "sequence": sequence}
            for season_id, digest, sequence in chunk
        }
        for change_id, form, action in Change.objects.filter(id__in=claims).values_list(
            "id", "form", "action"
        ):
            if action != "create" or form in SHARED_FORMS:
                Change.objects.filter(id=change_id).update(claim=claims[change_id])


class Migration(migrations.Migration):
    dependencies = [("records", "0006_claims")]

    operations = [migrations.RunPython(number_changes, migrations.RunPython.noop, elidable=True)]
