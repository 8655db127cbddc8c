"""Issue and recognise API tokens."""

import secrets

from weirlog.accounts.models import Token, User, digest_of


def issue_token(user: User, *, name: str = "") -> str:
    secret = f"wl_{secrets.token_urlsafe(32)}"
    Token.objects.create(user=user, name=name, digest=digest_of(secret))
    return secret


def token_owner(secret: str) -> User | None:
    return User.objects.filter(tokens__digest=digest_of(secret), is_active=True).first()
