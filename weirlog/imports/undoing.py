"""Undo an import, whole or not at all."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from weirlog.imports.models import Import
from weirlog.imports.services import STEPS_A_BATCH, batches, preload, take_turn
from weirlog.imports.storing.missed_days import CountFiles, add_missed, void_settled
from weirlog.jobs.progress import Progress, no_progress
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import Values, line_forms
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, model_of
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer, writing

_FILES_NAMED = 5


@transaction.atomic
def undo(upload: Import, user: Any, progress: Progress = no_progress) -> None:
    """Void what the import added, and put back what it changed. Seasons, places and codes stay."""
    take_turn(upload.project)
    upload.refresh_from_db(fields=["state"])
    if upload.state != Import.State.DONE:
        return
    author = Author(user, "import", f"Undid the import of {upload.file_name}")
    count_files, abandoned = CountFiles(upload.project), _abandoned_imports(upload)
    _require_none_relies_on(upload)
    for season in upload.project.seasons.filter(year__in=upload.outcome["seasons"]):
        made = Change.objects.filter(season=season, batch=upload.id).order_by("-revision")
        changes = list(select_rows(made, ["form", "record_id", "action", "before", "after"]))
        _require_no_later_change(upload, {record_id for _, record_id, *_ in changes})
        shift = count_files.removing(season, upload)
        void_settled(season, shift, author)
        with writing(season, author) as writer:
            sheets: set[tuple[str, str]] = set()
            for number, batch in enumerate(batches(changes)):
                progress(number * STEPS_A_BATCH / len(changes), f"Undoing season {season.year}")
                preload(writer, [(form_name, record_id) for form_name, record_id, *_ in batch])
                for change in batch:
                    line = _reverse(writer, *change)
                    sheets.update(
                        (name, line.values[name]) for name in line.form.parents if line.values[name]
                    )
            for sheet in sorted(sheets):
                _settle_left_over(writer, writer.get(*sheet), abandoned)
        add_missed(season, shift, author)
    upload.state = Import.State.UNDONE
    upload.save(update_fields=["state"])


def _later_imports(upload: Import) -> QuerySet[Import]:
    return upload.project.imports.filter(state=Import.State.DONE, imported_at__gt=upload.imported_at)


def _require_none_relies_on(upload: Import) -> None:
    names = [
        other.file_name
        for other in _later_imports(upload).only("file_name", "outcome").order_by("-imported_at")
        if str(upload.id) in other.outcome.get("relies_on", ())
    ]
    if len(names) == 1:
        raise RecordError(
            f"The later import of {names[0]} has some of these records too, or needs them. "
            "Undo that one first.",
            code="later_import",
        )
    if names:
        listed = ", ".join(names[:_FILES_NAMED]) + (", …" if len(names) > _FILES_NAMED else "")
        raise RecordError(
            f"{len(names)} later imports have some of these records too, or need them. "
            f"Undo those first, from the newest: {listed}.",
            code="later_import",
        )


def _require_no_later_change(upload: Import, record_ids: set[str]) -> None:
    seasons = upload.project.seasons.filter(year__in=upload.outcome["seasons"])
    for other in _later_imports(upload).only("id", "file_name"):
        amended = Change.objects.filter(season__in=seasons, batch=other.id).exclude(
            action=Change.Action.CREATE
        )
        if record_ids & {record_id for (record_id,) in select_rows(amended, ["record_id"])}:
            raise RecordError(
                f"The later import of {other.file_name} changed some of these records. Undo that one first.",
                code="later_import",
            )


def _abandoned_imports(upload: Import) -> set[str]:
    """This import, and the undone ones whose sheets no other standing import repeats."""
    others = upload.project.imports.exclude(id=upload.id)
    undone = set(map(str, others.filter(state=Import.State.UNDONE).values_list("id", flat=True)))
    standing = others.filter(state=Import.State.DONE).values_list("outcome", flat=True) if undone else ()
    return {str(upload.id)} | undone.difference(
        *(outcome.get("relies_on", ()) for outcome in standing if outcome)
    )


def _reverse(
    writer: Writer, form_name: str, record_id: str, action: str, before: Values, after: Values
) -> Stored:
    record = writer.get(form_name, record_id)
    if action == Change.Action.VOID:
        writer.restore(form_name, record_id)
    elif action == Change.Action.UPDATE:
        # A field that someone has corrected since keeps their correction.
        writer.update(form_name, record_id, {n: v for n, v in before.items() if record.values[n] == after[n]})
    elif not _has_live_lines(writer, record):
        # A sheet stays if other lines have been put on it.
        writer.void(form_name, record_id)
    return record


def _settle_left_over(writer: Writer, sheet: Stored, abandoned: set[str]) -> None:
    """A sheet kept for another file's lines must not outlast its counts, and read as a day of zeros."""
    if sheet.voided:
        return
    made, *since = writer.history(sheet)
    if str(made.batch) not in abandoned or any(change.source != "import" for change in since):
        return
    lines = [line for line in writer.store.lines(sheet) if not line.voided]
    if not lines:
        writer.void(sheet.form.name, sheet.id)
    elif sheet.values.get("status") == "counted" and all(line.values["count"] is None for line in lines):
        writer.update("weir_day", sheet.id, {"status": "not_counted"})


def _has_live_lines(writer: Writer, record: Stored) -> bool:
    for form in line_forms(record.form):
        writer.store.flush()
        if model_of(form).objects.filter(**{record.form.name: record.id}, voided=False).exists():
            return True
    return False
