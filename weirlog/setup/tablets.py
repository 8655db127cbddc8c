"""The tablets that have synced with a project, and revoking one that is lost."""

from django.conf import settings
from django.contrib import messages
from django.contrib.sessions.models import Session
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from weirlog.accounts.loopback import is_loopback
from weirlog.projects.models import Project
from weirlog.projects.roles import Role
from weirlog.records.models import Device
from weirlog.setup.pages import chosen, setup_page
from weirlog.web.access import PageRequest, project_view
from weirlog.web.qr import qr_code


@project_view(Role.ADMIN)
def tablets(request: PageRequest, project: Project) -> HttpResponse:
    devices = project.devices.select_related("user")
    if "revoke" in request.POST:
        device = chosen(devices, request.POST["revoke"])
        _revoke(device)
        advice = f"If it knew the password of {device.user}, reset that too." if device.user else ""
        messages.success(request, f"{device} is signed out, and can no longer sync. {advice}")
    elif "allow" in request.POST:
        device = chosen(devices, request.POST["allow"])
        devices.filter(id=device.id).update(revoked_at=None)
        messages.success(request, f"{device} can sync again, once someone signs in on it.")
    else:
        address = request.build_absolute_uri("/field/")
        way_in = {"on_lan": settings.LAN, "only_here": is_loopback(request), "address": address}
        return setup_page(request, "tablets", devices=devices, qr=qr_code(address), **way_in)
    return redirect(request.path)


@transaction.atomic
def _revoke(device: Device) -> None:
    """Its browser could otherwise go on reading every page that its user may."""
    Session.objects.filter(session_key=device.session_key).delete()
    Device.objects.filter(id=device.id).update(revoked_at=timezone.now(), session_key="")
