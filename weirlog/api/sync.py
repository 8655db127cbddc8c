"""The tablets' endpoints."""

import contextlib
import dataclasses
import uuid
from typing import Any

from django.db import transaction
from django.middleware.csrf import get_token
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from weirlog.accounts.models import User
from weirlog.api.parsing import TooLarge
from weirlog.projects.access import seasons_of
from weirlog.projects.roles import Role
from weirlog.records.definitions.parsing import parse_id
from weirlog.records.errors import RecordError
from weirlog.records.models import Device, Operation
from weirlog.records.sync import (
    known_device,
    pull_changes,
    receive_operations,
    season_known_as,
    season_setup,
    seen_in,
)
from weirlog.records.sync.credit import recording_members
from weirlog.records.sync.cursors import Cursor, seasons_to_resend
from weirlog.records.sync.hours import steps_by_hour

OPERATIONS_A_REQUEST = 1000
CURSORS_A_REQUEST = 1000

_REQUEST = inline_serializer(
    "Sync",
    {
        "device": inline_serializer(
            "Device", {"id": serializers.UUIDField(), "name": serializers.CharField()}
        ),
        "cursor": serializers.CharField(required=False, allow_null=True),
        "acknowledged": serializers.CharField(required=False, allow_null=True),
        "waiting": serializers.IntegerField(required=False),
        "operations": serializers.ListField(child=serializers.DictField(), required=False),
    },
)
_CHECK = inline_serializer(
    "SyncCheck",
    {"cursors": serializers.DictField(child=serializers.ListField(child=serializers.CharField()))},
)


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class SyncSeasons(APIView):
    @extend_schema(operation_id="sync_seasons", summary="Who is signed in, and their seasons")
    def get(self, request: Request) -> Response:
        get_token(request._request)
        user: Any = request.user
        seasons = [
            {
                **{
                    name: getattr(season, name)
                    for name in ("id", "year", "kind", "role", "locked", "simulated")
                },
                "project": season.project.slug,
                "project_name": season.project.name,
            }
            for season in seasons_of(user).order_by("-year", "project__name")
        ]
        crews: dict[str, list[dict[str, str]]] = {}
        members = recording_members().filter(
            project__in=recording_members().filter(user=user).values("project")
        )
        for member in members.select_related("project").order_by("user__name", "user__username"):
            crews.setdefault(member.project.slug, []).append(_person(member.user))
        return Response(
            {"user": _person(user), "server_time": timezone.now(), "seasons": seasons, "crews": crews}
        )


def _person(user: User) -> dict[str, str]:
    return {"username": user.username, "name": str(user)}


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class SyncCheck(APIView):
    @extend_schema(
        operation_id="sync_check", summary="Which seasons have lost what they acknowledged", request=_CHECK
    )
    def post(self, request: Request) -> Response:
        body: Any = request.data
        texts = body.get("cursors") if isinstance(body, dict) else None
        if not isinstance(texts, dict) or not all(isinstance(each, list) for each in texts.values()):
            raise RecordError("Send an object whose `cursors` maps each season's id to a list of cursors.")
        if max(len(texts), sum(map(len, texts.values()))) > CURSORS_A_REQUEST:
            raise TooLarge(f"A request may hold at most {CURSORS_A_REQUEST:,} cursors. Send the rest next.")
        shown = {
            uuid.UUID(parse_id(season_id)): list(filter(None, map(Cursor.read, each)))
            for season_id, each in texts.items()
        }
        roles = seasons_of(request.user).values_list("id", "role")
        writable = {season_id for season_id, role in roles if Role(role).includes(Role.CREW)}
        return Response({"resend": seasons_to_resend(shown, writable)})


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class SyncSetup(APIView):
    @extend_schema(operation_id="sync_setup", summary="A season's forms, codes, sites and protocol")
    def get(self, request: Request, season_id: uuid.UUID) -> Response:
        season, _ = season_known_as(request.user, Role.VIEWER, season_id)
        return Response(season_setup(season))


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class Sync(APIView):
    @extend_schema(
        operation_id="sync", summary="Push operations, then pull what has changed", request=_REQUEST
    )
    def post(self, request: Request, season_id: uuid.UUID) -> Response:
        season, _ = season_known_as(request.user, Role.CREW, season_id)
        body: Any = request.data
        operations = body.get("operations", []) if isinstance(body, dict) else None
        if not isinstance(operations, list):
            raise RecordError("Send an object with `device`, `cursor` and a list of `operations`.")
        if len(operations) > OPERATIONS_A_REQUEST:
            raise TooLarge(
                f"A request may hold at most {OPERATIONS_A_REQUEST:,} operations. Send the rest next."
            )
        device = known_device(season.project, body.get("device"))
        if device.revoked_at:
            raise exceptions.PermissionDenied(
                "An admin has revoked this tablet. Save its queue as a file and hand that in.",
                code="device_revoked",
            )
        # A restore must not come between the operations and the cursor that vouches for them.
        with transaction.atomic() if operations else contextlib.nullcontext():
            receipts = receive_operations(season, request.user, device, operations)
            pulled = pull_changes(
                season,
                body.get("cursor"),
                acknowledged=body.get("acknowledged"),
                acknowledging=bool(receipts),
            )
        _note_visit(device, request, body.get("waiting"))
        seen, hours = seen_in(season, pulled.records), steps_by_hour(pulled.records, pulled.cursor)
        held = Operation.objects.filter(season=season, status=Operation.Status.HELD, device=device)
        return Response(
            {
                "results": [dataclasses.asdict(receipt) for receipt in receipts],
                "records": [
                    {
                        "form": r.form.name,
                        "id": r.id,
                        "version": r.version,
                        "voided": r.voided,
                        "values": r.shown_values,
                        "seen": seen[r.id],
                        **({"hours": hours[r.id]} if r.id in hours else {}),
                    }
                    for r in pulled.records
                ],
                "aliases": pulled.aliases,
                "cursor": pulled.cursor,
                "more": pulled.more,
                "held": list(held.values_list("uuid", flat=True)),
                "setup_revision": season_setup(season)["setup_revision"],
                "server_time": timezone.now(),
            }
        )


def _note_visit(device: Device, request: Request, waiting: Any) -> None:
    Device.objects.filter(id=device.id).update(
        name=device.name,
        user=request.user,
        session_key=request.session.session_key or "",
        synced_at=timezone.now(),
        waiting=waiting if type(waiting) is int and 0 <= waiting < 2**31 else 0,
    )
