"""Carry out an import, or undo one. Either happens whole or not at all."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone

from weirlog.imports.findings import ReadError
from weirlog.imports.memory import remember
from weirlog.imports.models import Import
from weirlog.imports.storing.matching import SeasonPlan, Step
from weirlog.imports.storing.plan import Plan, ask_to_create, make_plan, read_upload
from weirlog.jobs.progress import Progress, no_progress
from weirlog.projects.models import Project
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Values, line_forms
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, model_of
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer, writing

_STEPS_A_BATCH = 2000
_READING_SHARE = 0.25
T = TypeVar("T")


def carry_out(upload: Import, *, create: bool, progress: Progress = no_progress) -> Plan:
    """Import the file. If the plan that comes back has a question, nothing was written."""
    progress(0, "Reading the file")
    reading = read_upload(upload)
    with transaction.atomic():
        _take_turn(upload.project)
        progress(_READING_SHARE / 2, "Comparing with the records")
        plan = make_plan(upload, reading)
        if not create:
            ask_to_create(plan)
        if plan.findings.questions:
            return plan
        try:
            _write(
                plan,
                Author(upload.user, "import", f"Imported from {upload.file_name}", batch=upload.id),
                progress,
            )
        except ReadError as error:
            plan.findings.questions.append(error.question)
            transaction.set_rollback(True)
            return plan
        upload.state, upload.outcome, upload.imported_at = Import.State.DONE, plan.outcome(), timezone.now()
        upload.content = b""
        upload.save()
        remember(upload, reading)
    return plan


def _take_turn(project: Project) -> None:
    """Two imports of one file at once would each find its rows new."""
    Project.objects.select_for_update(no_key=True).get(id=project.id)


def _batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + _STEPS_A_BATCH] for start in range(0, len(items), _STEPS_A_BATCH))


def _preload(writer: Writer, records: Sequence[tuple[str, str]]) -> None:
    for form_name, group in itertools.groupby(sorted(records), lambda record: record[0]):
        writer.store.preload(FORMS[form_name], [record_id for _, record_id in group])


def _write(plan: Plan, author: Author, progress: Progress) -> None:
    for item in plan.missing:
        item.save()
    total, done = sum(len(season.steps) for season in plan.seasons), 0
    for season in filter(lambda season: season.steps, plan.seasons):
        for written in _write_season(season, author):
            done += written
            progress(
                _READING_SHARE + (1 - _READING_SHARE) * done / total, f"Written {done:,} of {total:,} records"
            )


def _write_season(plan: SeasonPlan, author: Author) -> Iterator[int]:
    with writing(plan.season, author) as writer:
        for steps in _batches(plan.steps):
            _preload(writer, [(step.form.name, step.id) for step in steps])
            for step in steps:
                try:
                    _take_step(writer, step)
                except RecordError as error:
                    raise ReadError(f"Row {step.number}: {error.message}") from None
            yield len(steps)


def _take_step(writer: Writer, step: Step) -> None:
    name = step.form.name
    if step.action == "create":
        writer.create(name, step.values, record_id=step.id)
    elif step.action == "void":
        writer.void(name, step.id)
    else:
        if step.action == "restore":
            writer.restore(name, step.id)
        writer.update(name, step.id, step.values)


@transaction.atomic
def undo(upload: Import, user: Any, progress: Progress = no_progress) -> None:
    """Void what the import added, and put back what it changed. Seasons, places and codes stay."""
    _take_turn(upload.project)
    upload.refresh_from_db(fields=["state"])
    if upload.state != Import.State.DONE:
        return
    author = Author(user, "import", f"Undid the import of {upload.file_name}")
    for season in upload.project.seasons.filter(year__in=upload.outcome["seasons"]):
        made = Change.objects.filter(season=season, batch=upload.id).order_by("-revision")
        changes = list(select_rows(made, ["form", "record_id", "action", "before", "after"]))
        _require_no_later_import(upload, {record_id for _, record_id, *_ in changes})
        with writing(season, author) as writer:
            for number, batch in enumerate(_batches(changes)):
                progress(number * _STEPS_A_BATCH / len(changes), f"Undoing season {season.year}")
                _preload(writer, [(form_name, record_id) for form_name, record_id, *_ in batch])
                for change in batch:
                    _reverse(writer, *change)
    upload.state = Import.State.UNDONE
    upload.save(update_fields=["state"])


def _require_no_later_import(upload: Import, record_ids: set[str]) -> None:
    later = upload.project.imports.filter(state=Import.State.DONE, imported_at__gt=upload.imported_at)
    seasons = upload.project.seasons.filter(year__in=upload.outcome["seasons"])
    for other in later.only("id", "file_name"):
        amended = Change.objects.filter(season__in=seasons, batch=other.id).exclude(
            action=Change.Action.CREATE
        )
        if record_ids & {record_id for (record_id,) in select_rows(amended, ["record_id"])}:
            raise RecordError(
                f"The later import of {other.file_name} changed some of these records. Undo that one first.",
                code="later_import",
            )


def _reverse(
    writer: Writer, form_name: str, record_id: str, action: str, before: Values, after: Values
) -> None:
    record = writer.get(form_name, record_id)
    if action == Change.Action.VOID:
        writer.restore(form_name, record_id)
    elif action == Change.Action.UPDATE:
        # A field that someone has corrected since keeps their correction.
        writer.update(form_name, record_id, {n: v for n, v in before.items() if record.values[n] == after[n]})
    elif not _has_live_lines(writer, record):
        # A sheet stays if other lines have been put on it.
        writer.void(form_name, record_id)


def _has_live_lines(writer: Writer, record: Stored) -> bool:
    for form in line_forms(record.form):
        writer.store.flush()
        if model_of(form).objects.filter(**{record.form.name: record.id}, voided=False).exists():
            return True
    return False
