"""The import pages. They serve a season and a project alike, since one file may hold many seasons."""

import datetime
import re
import uuid
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django_htmx.http import HttpResponseClientRefresh

from weirlog.imports import limits
from weirlog.imports.blank_templates import template_header
from weirlog.imports.findings import ReadError
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.memory import recall
from weirlog.imports.models import Import, RememberedMapping
from weirlog.imports.page.answers import fill_in, give, posted_reply, take_back
from weirlog.imports.page.boxes import changed_boxes
from weirlog.imports.preview import for_the_page, preview_of
from weirlog.imports.storing.plan import read_upload
from weirlog.jobs.progress import progress_of
from weirlog.jobs.queue import enqueue
from weirlog.projects.models import Project, Season
from weirlog.records.rows import csv_lines
from weirlog.web.access import PageRequest
from weirlog.web.downloads import csv_download

DRAFTS_ARE_KEPT = datetime.timedelta(days=7)


class UploadForm(forms.Form):
    layout = forms.ChoiceField(
        label="What the file holds",
        choices=[("", "Choose…"), *((name, layout.label) for name, layout in LAYOUTS.items())],
    )
    file = forms.FileField(
        required=False,
        help_text=f"CSV, TSV, xlsx, xls, ods, Fish Count JSON or MARK .inp, up to "
        f"{limits.FILE_BYTES // limits.MEGABYTE} MB and {limits.ROWS:,} rows.",
    )
    pasted = forms.CharField(
        label="Or paste rows from a spreadsheet, with their header",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5}),
    )

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        try:
            limits.check_file_size(file.size if file else 0)
        except ReadError as error:
            raise forms.ValidationError(str(error)) from None
        return file

    def clean(self) -> None:
        given = [bool(self.cleaned_data.get("file")), bool(self.cleaned_data.get("pasted", "").strip())]
        if not self.errors and sum(given) != 1:
            raise forms.ValidationError("Choose a file or paste rows: one of the two.")


def _address(scope: Project | Season) -> str:
    return f"{scope.get_absolute_url()}import/"


def start(request: PageRequest, scope: Project | Season) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return redirect(f"{_address(scope)}{_draft(request, form.cleaned_data).id}/")
    imports = request.project.imports.defer("content", "outcome").select_related("user", "job")[:100]
    context = {"form": form, "imports": imports, "layouts": LAYOUTS.values(), "address": _address(scope)}
    return render(request, "imports/start.html", context)


def _draft(request: PageRequest, given: dict[str, Any]) -> Import:
    drafts = request.project.imports.filter(state=Import.State.DRAFT)
    drafts.filter(created_at__lt=timezone.now() - DRAFTS_ARE_KEPT).delete()
    upload = Import(project=request.project, user=request.user, layout=given["layout"])
    if file := given["file"]:
        upload.attach(file.name, file.read())
    else:
        upload.attach("Pasted rows", given["pasted"].encode(errors="replace"))
    # Only a reading tells the file's headers, and a long file takes a while to read.
    if (
        RememberedMapping.objects.filter(project=request.project, layout=upload.layout)
        .exclude(answers={})
        .exists()
    ):
        upload.answers = recall(upload, read_upload(upload))
    if upload.answers:
        messages.info(request, "The answers given for the last file with these columns have been filled in.")
    upload.save()
    return upload


def template(request: PageRequest, scope: Project | Season, layout: str) -> HttpResponseBase:
    if layout not in LAYOUTS:
        raise Http404("There is no such form. Choose a template on the import page.")
    return csv_download(csv_lines(template_header(LAYOUTS[layout]), []), f"{layout}.csv")


def detail(request: PageRequest, scope: Project | Season, import_id: uuid.UUID) -> HttpResponse:
    upload = get_object_or_404(request.project.imports.defer("content").select_related("job"), id=import_id)
    if request.method == "POST":
        return redirect(_same_place(request) if upload.busy or _act(request, upload) else _address(scope))
    context: dict[str, Any] = {"upload": upload, "address": _address(scope)}
    if upload.job and upload.busy:
        context["share"], context["activity"] = progress_of(upload.job)
        return render(request, "imports/progress.html" if request.htmx else "imports/working.html", context)
    if request.htmx:
        return HttpResponseClientRefresh()
    if upload.state != Import.State.DRAFT:
        return render(request, "imports/done.html", {**context, "outcome": for_the_page(upload.outcome)})
    year = scope.year if isinstance(scope, Season) else None
    return render(request, "imports/draft.html", {**context, **preview_of(upload, year, request.GET)})


def _same_place(request: PageRequest) -> str:
    """The same part of the grid, with the focus back on the list that was changed."""
    at = request.POST.get("at", "")
    return request.get_full_path() + (f"#{at}" if re.fullmatch("[a-z]+-[0-9]+", at) else "")


def _act(request: PageRequest, upload: Import) -> bool:
    """Do as the button says. False if the import is no more."""
    action = request.POST.get("action")
    if upload.state != Import.State.DRAFT:
        if action == "undo":
            _queue(request, upload, "undo-import")
        return True
    if action == "discard":
        upload.delete()
        return False
    before = upload.answers
    fill_in(upload, changed_boxes(request.POST))
    for button, act in (("reply", give), ("take-back", take_back)):
        if reply := posted_reply(request.POST.get(button, "")):
            act(upload, reply)
    if upload.answers != before:
        # Nothing is imported that has not been previewed.
        upload.job = None
        upload.save(update_fields=["answers", "replies", "job"])
        if action == "confirm":
            messages.info(request, "The preview now shows your changes. Check it, then import.")
    elif action == "confirm":
        _queue(request, upload, "import", create="create" in request.POST)
    return True


def _queue(request: PageRequest, upload: Import, kind: str, **arguments: Any) -> None:
    arguments["import"] = str(upload.id)
    upload.job = enqueue(kind, upload.project, arguments, key=f"{kind}:{upload.id}", user=request.user)
    upload.save(update_fields=["job"])
