"""Who a tablet's entry is credited to.

A tablet that is handed on offline cannot check a password, so its word is taken for the name alone. What may
be written is decided by the role of whoever sent the entry, and the history names them too.
"""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from weirlog.accounts.models import User
from weirlog.projects.models import Member, Project
from weirlog.projects.roles import Role

_RECORDING_ROLES = [role for role in Role if role.includes(Role.CREW)]


@dataclass(frozen=True)
class Credit:
    user: User | None
    remark: str = ""


def recording_members() -> QuerySet[Member]:
    """The members, of any project, whom its tablets may name."""
    return Member.objects.filter(role__in=_RECORDING_ROLES, user__is_active=True).select_related("user")


class Crew:
    def __init__(self, project: Project) -> None:
        self._project = project

    @cached_property
    def _by_username(self) -> dict[str, User]:
        return {each.user.username: each.user for each in recording_members().filter(project=self._project)}

    def credit(self, named: object, sender: User | None) -> Credit:
        """`named` is an operation's `author`, which a tablet on 1.0.0 leaves out."""
        if named is None or (sender and named == sender.username):
            return Credit(sender)
        maker = self._by_username.get(named) if isinstance(named, str) else None
        if maker is None:
            return Credit(sender, "The tablet named somebody who is not on this project's crew.")
        return Credit(maker, f"Sent by {sender.username}." if sender else "")
