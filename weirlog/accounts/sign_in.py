"""Signing in: with a password or, in the demo, with a button."""

import datetime
import time
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from rest_framework.throttling import SimpleRateThrottle

from weirlog.accounts.loopback import is_loopback
from weirlog.accounts.models import User

SIGN_INS_A_MINUTE = 60
_CLOCKS_MAY_DIFFER = datetime.timedelta(minutes=1)
DEMO_USERS = {
    "crew": "Enters fish on a tablet or at a desk",
    "biologist": "Reviews the data and steers the estimates",
    "admin": "Sets up projects, seasons and people",
    "viewer": "Reads results and exports reports",
}


def start_session(request: HttpRequest, user: User) -> None:
    """For someone who has shown who they are by other means than a password."""
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    cause = f"This account has had {settings.AXES_FAILURE_LIMIT} wrong passwords from this address."
    return _refusal(request, cause, settings.AXES_COOLOFF_TIME.seconds // 60)


def _refusal(request: HttpRequest, cause: str, minutes: int) -> HttpResponse:
    response = render(request, "accounts/locked_out.html", {"cause": cause, "minutes": minutes}, status=429)
    response["Retry-After"] = minutes * 60
    return response


class SignInThrottle(SimpleRateThrottle):
    """The lockout guards one account. This slows a guesser who moves from account to account."""

    rate = f"{SIGN_INS_A_MINUTE}/min"
    timer = time.monotonic

    def get_cache_key(self, request: Any, view: Any) -> str:
        return f"sign-in:{request.META.get('REMOTE_ADDR')}"


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match. Capitals count in both.",
    }


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "demo_user" not in request.POST:
            if not SignInThrottle().allow_request(request, self):  # type: ignore[arg-type]
                return _refusal(
                    request, f"This address has tried over {SIGN_INS_A_MINUTE} sign-ins a minute.", 1
                )
            # After the clock is set back, a lockout would last until the clock had caught up.
            AccessAttempt.objects.filter(attempt_time__gt=timezone.now() + _CLOCKS_MAY_DIFFER).delete()
            return super().post(request, *args, **kwargs)
        if (username := request.POST["demo_user"]) not in self._demo_users():
            raise Http404
        start_session(request, get_object_or_404(User, username=username, is_active=True))
        return redirect(self.get_success_url())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            **kwargs, demo=settings.DEMO, demo_users=self._demo_users(), first_start=not User.objects.exists()
        )

    def _demo_users(self) -> dict[str, str]:
        return DEMO_USERS if settings.DEMO and is_loopback(self.request) else {}
