"""Imports and their undoing as background jobs. Each can be run again after a crash."""

from weirlog.imports import services
from weirlog.imports.models import Import
from weirlog.imports.undoing import undo
from weirlog.jobs.models import Job, JobError
from weirlog.jobs.progress import Progress
from weirlog.records.errors import RecordError


def import_job(job: Job, progress: Progress) -> None:
    upload = Import.objects.filter(id=job.arguments["import"], state=Import.State.DRAFT).first()
    if upload is None:
        return
    upload.user = job.user
    plan = services.carry_out(upload, create=job.arguments["create"], progress=progress)
    if plan.findings.questions:
        raise JobError(f"Nothing was imported. {plan.findings.questions[0].text}")


def undo_job(job: Job, progress: Progress) -> None:
    try:
        undo(Import.objects.get(id=job.arguments["import"]), job.user, progress)
    except RecordError as error:
        raise JobError(f"Nothing was undone. {error.message}") from None
