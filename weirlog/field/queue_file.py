"""Take the queue of a tablet that cannot connect."""

import base64
import json
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import render

from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions.parsing import parse_id
from weirlog.records.errors import RecordError
from weirlog.records.pictures import add_picture
from weirlog.records.sync import known_device, receive_operations, season_known_as
from weirlog.records.sync.devices import earlier_entries_lacking
from weirlog.web.access import PageRequest

LARGEST_FILE_MB = 25
_REMEDY = "On the tablet, open “Sync and settings” and tap “Save the queue to a file”."


@dataclass(frozen=True)
class Queue:
    device: Any
    operations_by_season: dict[str, list[Any]]
    pictures_by_season: dict[str, dict[str, bytes]]


@dataclass(frozen=True)
class Outcome:
    season: Season
    device_name: str
    statuses: Counter[str]
    reasons: list[tuple[str, int]]
    pictures: int
    earlier_lacking: int = 0


class QueueForm(forms.Form):
    file = forms.FileField(label="Queue file", widget=forms.FileInput({"accept": ".json"}))

    def clean_file(self) -> Queue:
        upload = self.cleaned_data["file"]
        if upload.size > LARGEST_FILE_MB * 2**20:
            raise forms.ValidationError(f"A queue file may be at most {LARGEST_FILE_MB} MB. {_REMEDY}")
        try:
            content = json.loads(upload.read())
            if content["format"] != "weirlog-queue":
                raise ValueError
            if content["version"] != 1:
                raise forms.ValidationError("This file is from a newer app. Update Weirlog, then try again.")
            by_season: dict[str, list[Any]] = {}
            for operation in content["operations"]:
                by_season.setdefault(parse_id(operation["season"]), []).append(operation)
            pictures: dict[str, dict[str, bytes]] = {}
            for picture in content.get("pictures", []):
                of_season = pictures.setdefault(parse_id(picture["season"]), {})
                of_season[parse_id(picture["id"])] = base64.b64decode(picture["jpeg"])
            return Queue(content["device"], by_season, pictures)
        except (ValueError, KeyError, TypeError, RecursionError, RecordError):
            raise forms.ValidationError(f"This is not a whole Weirlog queue file. {_REMEDY}") from None


@login_required
def hand_in(request: PageRequest) -> HttpResponse:
    form = QueueForm(request.POST, request.FILES) if request.method == "POST" else QueueForm()
    outcomes = None
    if form.is_valid():
        try:
            outcomes = _receive(request.user, form.cleaned_data["file"])
        except (RecordError, PermissionDenied, Http404) as refusal:
            form.add_error("file", f"Nothing was taken in. {refusal}")
        else:
            messages.success(request, "The file is taken in.")
    return render(request, "field/queue.html", {"form": form, "outcomes": outcomes})


@transaction.atomic
def _receive(user: Any, queue: Queue) -> list[Outcome]:
    outcomes = []
    for season_id in sorted(queue.operations_by_season.keys() | queue.pictures_by_season.keys()):
        season, role = season_known_as(user, Role.CREW, season_id)
        device = known_device(season.project, queue.device)
        if device.revoked_at and not role.includes(Role.BIOLOGIST):
            raise PermissionDenied(
                "This tablet was revoked, so a biologist or an admin must hand in its file."
            )
        receipts = receive_operations(season, user, device, queue.operations_by_season.get(season_id, []))
        reasons = Counter(receipt.message for receipt in receipts if receipt.message)
        statuses = Counter(receipt.status for receipt in receipts)
        pictures = 0
        for photo_id, content in queue.pictures_by_season.get(season_id, {}).items():
            # A bad picture must not keep the fish out.
            try:
                add_picture(season, photo_id, content)
                pictures += 1
            except RecordError as error:
                reasons[f"A photo's picture was not taken in. {error.message}"] += 1
        outcomes.append(Outcome(season, device.name, statuses, reasons.most_common(10), pictures))
    if outcomes:
        outcomes[-1] = replace(outcomes[-1], earlier_lacking=earlier_entries_lacking(device))
    return outcomes
