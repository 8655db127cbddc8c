"""Which earlier imports a file stands on. Undoing one of those would take the file's own fish away."""

from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import Form
from weirlog.records.models import Change


def imports_relied_on(planner: SeasonPlanner, form: Form) -> set[str]:
    """The imports that wrote a record which the file repeats, or which its new records point to."""
    links = [item.name for item in form.fields if item.kind == "record" and item.name not in form.parents]
    record_ids = planner.claimed_ids()
    record_ids |= {step.values[name] for name in links for step in planner.plan.steps if name in step.values}
    if not record_ids:
        return set()
    changes = Change.objects.filter(season=planner.plan.season, source="import", batch__isnull=False)
    # A sheet that has this file's lines on it outlives the import that made it.
    changes = changes.exclude(form__in=form.parents, action=Change.Action.CREATE)
    written = select_rows(changes, ["record_id", "batch"])
    return {batch for record_id, batch in written if record_id in record_ids}
