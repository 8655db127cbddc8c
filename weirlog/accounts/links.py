"""One-time links that stand in for mail: the first admin's, and password resets."""

import datetime

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from weirlog.accounts.models import PasswordLink, User

RESET_LIFE = datetime.timedelta(days=2)


def first_admin_path() -> str | None:
    """A new link that makes the first admin, or None if there is one."""
    if has_site_admin():
        return None
    return reverse("first-admin", args=[PasswordLink.issue(RESET_LIFE)])


def has_site_admin() -> bool:
    return User.objects.filter(is_site_admin=True, is_active=True).exists()


@transaction.atomic
def reset_path(user: User, *, issued_by: User | None) -> str:
    """A link that sets the user's password, in place of any earlier one. A command names no issuer."""
    PasswordLink.objects.filter(user=user).delete()
    PasswordLink.objects.filter(expires_at__lt=timezone.now()).delete()
    return reverse("reset-password", args=[PasswordLink.issue(RESET_LIFE, user=user, issued_by=issued_by)])
