"""Programs send a token. The tablet app and the API's own page use the browser's session."""

from typing import Any

from drf_spectacular.authentication import SessionScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.request import Request

from weirlog.accounts.tokens import token_owner


class BearerAuthentication(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, None]:
        user = token_owner(key)
        if user is None:
            raise exceptions.AuthenticationFailed(
                "This token is unknown or was revoked. Make a new one with `weirlog token USER`."
            )
        return user, None


class BrowserAuthentication(authentication.SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        try:
            super().enforce_csrf(request)
        except exceptions.PermissionDenied:
            raise exceptions.PermissionDenied(
                "Send the csrftoken cookie's value in X-CSRFToken, or use a token.", code="csrf"
            ) from None


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class BrowserScheme(SessionScheme):
    target_class = BrowserAuthentication  # type: ignore[assignment]
