"""A project's members and invitations."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache

from weirlog.accounts.links import RESET_LIFE, reset_path
from weirlog.accounts.models import User
from weirlog.projects.models import Member, Project
from weirlog.projects.roles import Role
from weirlog.setup.models import INVITATION_LIFE, Invitation
from weirlog.setup.pages import chosen, link_to_pass_on, setup_page
from weirlog.setup.people import known_to, may_reset
from weirlog.web.access import PageRequest, project_view

ROLE_WORK = {
    Role.VIEWER: "Reads results and exports them.",
    Role.CREW: "Also enters and corrects records.",
    Role.BIOLOGIST: "Also reviews, imports, steers analyses and locks a season.",
    Role.ADMIN: "Also sets up the project and its people.",
}


class InvitationForm(forms.Form):
    name = forms.CharField(label="Who it is for", max_length=150)
    role = forms.ChoiceField(choices=Role.choices, initial=Role.CREW)


class KnownPersonForm(forms.Form):
    person = forms.ModelChoiceField(User.objects.none(), empty_label="")
    role = forms.ChoiceField(choices=Role.choices, initial=Role.CREW)

    def __init__(self, admin: User, project: Project, data: Any) -> None:
        super().__init__(data, auto_id="known_%s")
        self.people = known_to(admin).exclude(memberships__project=project)
        person: Any = self.fields["person"]
        person.queryset = self.people
        person.label_from_instance = lambda user: f"{user} ({user.username})"


@never_cache
@project_view(Role.ADMIN)
def members(request: PageRequest, project: Project) -> HttpResponse:
    posted = request.POST
    rows = list(project.members.select_related("user").order_by("user__username"))
    invitations = project.invitations.filter(expires_at__gt=timezone.now()).order_by("name")
    invitation_form = InvitationForm(posted if "invite" in posted else None)
    known_form = KnownPersonForm(request.user, project, posted if "add" in posted else None)
    link = None
    if invitation_form.is_valid():
        link, invitation_form = _invite(request, invitation_form.cleaned_data), InvitationForm()
    elif "reset" in posted:
        link = reset_link(request, chosen(rows, posted["reset"]).user)
    elif known_form.is_valid():
        person, role = known_form.cleaned_data["person"], known_form.cleaned_data["role"]
        project.members.get_or_create(user=person, defaults={"role": role})
        messages.success(request, f"{person} now has the {role} role.")
        return redirect(request.path)
    elif "withdraw" in posted:
        chosen(invitations, posted["withdraw"]).delete()
        messages.success(request, "The invitation is withdrawn.")
        return redirect(request.path)
    elif "remove" in posted:
        return _change_role(request, chosen(rows, posted["remove"]), None)
    elif "member" in posted and posted.get("role") in Role.values:
        return _change_role(request, chosen(rows, posted["member"]), posted["role"])
    return setup_page(
        request,
        "members",
        rows=[(member, may_reset(request.user, member.user)) for member in rows],
        invitations=invitations,
        invitation_form=invitation_form,
        known_form=known_form,
        roles=ROLE_WORK,
        link=link,
    )


def reset_link(request: PageRequest, user: User) -> dict[str, Any] | None:
    if not may_reset(request.user, user):
        messages.error(
            request,
            f"Only a site admin can reset the password of {user}, who reaches beyond your projects.",
        )
        return None
    path = reset_path(user, issued_by=request.user)
    return link_to_pass_on(request, path, f"Password reset for {user}", RESET_LIFE.days)


def _invite(request: PageRequest, details: dict[str, Any]) -> dict[str, Any]:
    secret = Invitation.issue(INVITATION_LIFE, project=request.project, issued_by=request.user, **details)
    title = f"Invitation for {details['name']}"
    return link_to_pass_on(request, reverse("join", args=[secret]), title, INVITATION_LIFE.days)


@transaction.atomic
def _change_role(request: PageRequest, member: Member, role: str | None) -> HttpResponse:
    """None takes the member out of the project. What they entered stays, under their name."""
    admins = request.project.members.filter(role=Role.ADMIN, user__is_active=True).order_by("id")
    # Locked, so that two admins cannot each remove the other.
    if role != Role.ADMIN and list(admins.select_for_update(of=["self"])) == [member]:
        messages.error(request, "A project needs an admin. Make someone else an admin first.")
        return redirect(request.path)
    if role:
        Member.objects.filter(id=member.id).update(role=role)
        messages.success(request, f"{member.user} now has the {role} role.")
    else:
        member.delete()
        messages.success(request, f"{member.user} is no longer a member. What they entered is kept.")
    return redirect("home" if member.user == request.user and role != Role.ADMIN else request.path)
