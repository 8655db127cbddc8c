"""Carry out an import, whole or not at all."""

import datetime
import itertools
from collections.abc import Iterator, Sequence
from typing import TypeVar

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from weirlog.imports.findings import ReadError, leaving_out
from weirlog.imports.memory import remember
from weirlog.imports.models import Import
from weirlog.imports.storing.balance import require_written
from weirlog.imports.storing.missed_days import add_missed, void_settled
from weirlog.imports.storing.outcome import outcome_of
from weirlog.imports.storing.plan import Plan, ask_to_create, make_plan, read_upload
from weirlog.imports.storing.season_plan import SeasonPlan, Step
from weirlog.jobs.progress import Progress, no_progress
from weirlog.projects.models import Project
from weirlog.records.definitions import FORMS
from weirlog.records.errors import RecordError
from weirlog.records.services import Author, Writer, writing

STEPS_A_BATCH = 2000
_READING_SHARE = 0.25
T = TypeVar("T")


def carry_out(upload: Import, *, create: bool, progress: Progress = no_progress) -> Plan:
    """Import the file. If the plan that comes back has a question, nothing was written."""
    progress(0, "Reading the file")
    reading = read_upload(upload)
    with transaction.atomic():
        take_turn(upload.project)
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
        upload.state, upload.outcome = Import.State.DONE, outcome_of(plan)
        upload.imported_at = _after_every_import(upload.project)
        upload.content = b""
        upload.save()
        remember(upload, reading)
    return plan


def _after_every_import(project: Project) -> datetime.datetime:
    """Now, unless the clock has been set back: undoing goes by these times to know which import is later."""
    last = project.imports.aggregate(last=Max("imported_at"))["last"]
    return max(timezone.now(), last + datetime.timedelta(milliseconds=1)) if last else timezone.now()


def take_turn(project: Project) -> None:
    """Two imports of one file at once would each find its rows new."""
    Project.objects.select_for_update(no_key=True).get(id=project.id)


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + STEPS_A_BATCH] for start in range(0, len(items), STEPS_A_BATCH))


def preload(writer: Writer, records: Sequence[tuple[str, str]]) -> None:
    for form_name, group in itertools.groupby(sorted(records), lambda record: record[0]):
        writer.store.preload(FORMS[form_name], [record_id for _, record_id in group])


def _write(plan: Plan, author: Author, progress: Progress) -> None:
    for item in plan.missing:
        item.save()
    total, done = sum(len(season.steps) for season in plan.seasons), 0
    for season in plan.seasons:
        shift = plan.shifts.get(season.season.year)
        if shift:
            void_settled(season.season, shift, author)
        for written in _write_season(plan, season, author) if season.steps else ():
            done += written
            progress(
                _READING_SHARE + (1 - _READING_SHARE) * done / total, f"Written {done:,} of {total:,} records"
            )
        if shift:
            add_missed(season.season, shift, author)


def _write_season(plan: Plan, season: SeasonPlan, author: Author) -> Iterator[int]:
    with writing(season.season, author) as writer:
        start = writer.store.revision
        for steps in batches(season.steps):
            preload(writer, [(step.form.name, step.id) for step in steps])
            for step in steps:
                try:
                    _take_step(writer, step)
                except RecordError as error:
                    raise ReadError(
                        f"Row {step.number}: {error.message}", offers=[leaving_out([step.number])]
                    ) from None
            yield len(steps)
        writer.store.flush()
        require_written(plan.form, plan.counted, season, start)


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
