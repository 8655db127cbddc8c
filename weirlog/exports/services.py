"""Exports as jobs. Each user sees their own, and has the newest of each kind for a week."""

import datetime
import hashlib
import io
import uuid
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.utils import timezone

from weirlog.exports.formats import FORMATS
from weirlog.exports.making import checked_options, make_file
from weirlog.exports.models import ExportFile
from weirlog.jobs.models import Job, JobError
from weirlog.jobs.progress import Progress, progress_of
from weirlog.jobs.queue import enqueue
from weirlog.projects.models import Season
from weirlog.projects.roles import Role

KEPT_FOR = datetime.timedelta(days=7)
# The file is one value in the database. An archive with many photos could outgrow that.
LARGEST_MB = 400
_GONE = f"There is no such export of yours. Files are kept for {KEPT_FOR.days} days; ask for it again."


def request_export(season: Season, user: Any, role: Role, name: str, given: Mapping[str, str]) -> Job:
    options = checked_options(season, name, given)
    _require_role(role, name)
    Job.objects.filter(kind="export", finished_at__lt=timezone.now() - KEPT_FOR).delete()
    # With one key for one kind of file, a double click is one job, and a new file replaces the last.
    kind = hashlib.sha256(repr((user.pk, name, sorted(options.items()))).encode()).hexdigest()[:32]
    arguments = {"season": str(season.id), "format": name, "options": options}
    return enqueue("export", season.project, arguments, key=_key_start(season) + kind, user=user)


def export_job(job: Job, progress: Progress) -> dict[str, Any]:
    season = Season.objects.select_related("project").get(id=job.arguments["season"])
    name, options, stream = job.arguments["format"], job.arguments["options"], io.BytesIO()
    notes = make_file(season, name, options, stream, progress)
    if stream.tell() > LARGEST_MB * 2**20:
        raise JobError(f"A file made here may be at most {LARGEST_MB} MB. Use `weirlog export`.")
    content = stream.getvalue()
    ExportFile.objects.update_or_create(job=job, defaults={"content": content})
    return {"file_name": FORMATS[name].file_name(season, options), "size": len(content), "notes": notes}


def exports_of(season: Season, user: Any) -> QuerySet[Job]:
    own = Job.objects.filter(project=season.project, user=user, key__startswith=_key_start(season))
    return own.exclude(finished_at__lt=timezone.now() - KEPT_FOR).order_by("-created_at")


def find_export(season: Season, user: Any, export_id: uuid.UUID) -> Job:
    if job := exports_of(season, user).filter(id=export_id).first():
        return job
    raise Http404(_GONE)


def described(job: Job) -> dict[str, Any]:
    share, activity = progress_of(job)
    state, error = job.state, job.error
    if state == Job.State.DONE and not job.result:
        state, error = Job.State.FAILED, "The work was cut off, and a newer request took its place."
    return {
        "id": job.id,
        "format": job.arguments["format"],
        "options": job.arguments["options"],
        "created_at": job.created_at,
        "state": state,
        "share_done": share,
        "activity": "" if job.finished else activity,
        "error": error,
        **(job.result or {"file_name": None, "size": None, "notes": []}),
    }


def download(job: Job, role: Role) -> FileResponse:
    _require_role(role, job.arguments["format"])
    made = ExportFile.objects.filter(job=job).first()
    if made is None or not job.result:
        raise Http404(job.error or "The file is not ready yet. Wait until its state is done.")
    return FileResponse(io.BytesIO(made.content), as_attachment=True, filename=job.result["file_name"])


def _require_role(role: Role, name: str) -> None:
    if not role.includes(needed := FORMATS[name].role):
        raise PermissionDenied(f"The {name} export needs the {needed} role. Ask the project's admin.")


def _key_start(season: Season) -> str:
    return f"export:{season.id}:"
