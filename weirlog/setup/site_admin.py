"""Every account in the installation, for its site admins."""

import functools

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from weirlog.accounts.models import User
from weirlog.projects.models import Member, Project
from weirlog.projects.roles import Role
from weirlog.setup.members import reset_link
from weirlog.setup.pages import chosen
from weirlog.web.access import PageRequest, View

# A button's name: the field that it sets, the value, and what is said of the person afterwards.
_SWITCHES = {
    "close": ("is_active", False, "can no longer sign in or use a token"),
    "reopen": ("is_active", True, "can sign in again"),
    "promote": ("is_site_admin", True, "is now a site admin"),
    "demote": ("is_site_admin", False, "is no longer a site admin"),
}


def site_admin_view(view: View) -> View:
    @functools.wraps(view)
    def guarded(request: PageRequest) -> HttpResponseBase:
        if not request.user.is_site_admin:
            raise PermissionDenied("Only a site admin may create projects and manage accounts. Ask one.")
        return view(request)

    return login_required(guarded)


@never_cache
@site_admin_view
def people(request: PageRequest) -> HttpResponse:
    users = User.objects.order_by("-is_active", "username").prefetch_related("memberships")
    # Nobody can change their own standing, so there is always a site admin left.
    others = users.exclude(id=request.user.id)
    leaderless = Project.objects.exclude(
        id__in=Member.objects.filter(role=Role.ADMIN, user__is_active=True).values("project")
    )
    for button, (field, value, outcome) in _SWITCHES.items():
        if button in request.POST:
            user = chosen(others, request.POST[button])
            User.objects.filter(id=user.id).update(**{field: value})
            messages.success(request, f"{user} {outcome}.")
            return redirect(request.path)
    if "adopt" in request.POST:
        project = chosen(leaderless, request.POST["adopt"])
        project.members.update_or_create(user=request.user, defaults={"role": Role.ADMIN})
        return redirect("setup-members", project.slug)
    link = reset_link(request, chosen(others, request.POST["reset"])) if "reset" in request.POST else None
    return render(request, "setup/people.html", {"users": users, "leaderless": leaderless, "link": link})
