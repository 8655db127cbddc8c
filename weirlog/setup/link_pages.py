"""Where one-time links lead. Opening one changes nothing, since chat programs open every link."""

from typing import Any

from axes.utils import reset as lift_lockout
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from weirlog.accounts.forms import NewAccountForm, NewPasswordForm
from weirlog.accounts.links import has_site_admin
from weirlog.accounts.models import PasswordLink, User
from weirlog.accounts.sign_in import start_session
from weirlog.projects.models import Project
from weirlog.projects.roles import Role
from weirlog.setup.models import Invitation
from weirlog.setup.people import may_reset, projects_run_by


@never_cache
def first_admin(request: HttpRequest, secret: str) -> HttpResponse:
    link = PasswordLink.find(secret)
    if link is None or link.user or has_site_admin():
        return _dead_link(
            request, "Sign in or, if there is no admin yet, start the server again for a new one."
        )
    form = NewAccountForm(request.POST or None, instance=User(is_site_admin=True))
    if not form.is_valid():
        return render(request, "setup/first_admin.html", {"form": form})
    with transaction.atomic():
        if not link.spend():
            return _dead_link(request)
        admin = form.save()
        PasswordLink.objects.filter(user=None).delete()
        # `weirlog import --create` may have made projects before there was anyone to run them.
        for project in Project.objects.filter(members=None):
            project.members.create(user=admin, role=Role.ADMIN)
    start_session(request, admin)
    return redirect("home" if admin.memberships.exists() else "new-project")


@never_cache
def reset_password(request: HttpRequest, secret: str) -> HttpResponse:
    link = PasswordLink.find(secret)
    user = link.user if link else None
    # The user may have joined another project since the link was made.
    if not (link and user and user.is_active) or (link.issued_by and not may_reset(link.issued_by, user)):
        return _dead_link(request)
    form = NewPasswordForm(user, request.POST or None)
    if not form.is_valid():
        return render(request, "setup/reset_password.html", {"form": form, "owner": user})
    with transaction.atomic():
        if not link.spend():
            return _dead_link(request)
        form.save()
        # Whoever had the old password may have made a token with it.
        had_tokens, _ = user.tokens.all().delete()
        lift_lockout(username=user.username)
    start_session(request, user)
    messages.success(
        request, "Your password is set." + (" Your API tokens are revoked." if had_tokens else "")
    )
    return redirect("home")


@never_cache
def join(request: Any, secret: str) -> HttpResponse:
    invitation = Invitation.find(secret)
    if not (
        invitation and invitation.issued_by and invitation.project in projects_run_by(invitation.issued_by)
    ):
        return _dead_link(request)
    project, signed_in = invitation.project, request.user.is_authenticated
    is_member = signed_in and project.members.filter(user=request.user).exists()
    form = NewAccountForm(request.POST or None, initial={"name": invitation.name})
    if request.method != "POST" or is_member or not (signed_in or form.is_valid()):
        return render(
            request, "setup/join.html", {"form": form, "invitation": invitation, "is_member": is_member}
        )
    with transaction.atomic():
        if not invitation.spend():
            return _dead_link(request)
        user = request.user if signed_in else form.save()
        project.members.create(user=user, role=invitation.role)
    if not signed_in:
        start_session(request, user)
    messages.success(request, f"You have joined {project}, with the {invitation.role} role.")
    return redirect("home")


def _dead_link(request: HttpRequest, remedy: str = "Ask your admin for a new one.") -> HttpResponse:
    message = f"It has been used, has expired or was withdrawn, or part of it was lost in copying. {remedy}"
    return render(
        request, "error.html", {"title": "That link no longer works", "message": message}, status=404
    )
