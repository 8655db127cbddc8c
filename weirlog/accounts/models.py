import datetime
import hashlib
import secrets
from typing import Any, ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.utils import timezone


def digest_of(secret: str) -> str:
    """A fast hash is enough for a secret of 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class User(AbstractBaseUser):
    """A person. What they may see and do is set in each project, by their membership."""

    username = models.CharField(max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(max_length=150, blank=True)
    is_active = models.BooleanField(default=True)
    is_site_admin = models.BooleanField(default=False, help_text="May create projects and manage accounts.")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.name or self.username


class Token(models.Model):
    """An API token. Only its hash is kept, so a stolen database holds no usable token."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)


class OneTimeLink(models.Model):
    """A link that works once, for a while, for whoever holds it. Only its hash is kept."""

    digest = models.CharField(max_length=64, unique=True)
    issued_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    expires_at = models.DateTimeField()

    objects: ClassVar[models.Manager[Any]]

    class Meta:
        abstract = True

    @classmethod
    def issue(cls, life: datetime.timedelta, **details: Any) -> str:
        secret = secrets.token_urlsafe(32)
        cls.objects.create(digest=digest_of(secret), expires_at=timezone.now() + life, **details)
        return secret

    @classmethod
    def find(cls, secret: str) -> Self | None:
        return cls.objects.filter(digest=digest_of(secret), expires_at__gt=timezone.now()).first()

    def spend(self) -> bool:
        """False if another request spent it first."""
        return self.delete()[0] > 0


class PasswordLink(OneTimeLink):
    """Sets a user's password or, with no user, makes the first admin."""

    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
