"""The pages where people look after their own name, password and tokens."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from weirlog.accounts.forms import ChangePasswordForm, NameForm, NewPasswordForm, TokenForm
from weirlog.accounts.models import PasswordLink, User
from weirlog.accounts.tokens import issue_token


@login_required
def account(request: Any) -> HttpResponse:
    user = User.objects.get(id=request.user.id)
    action = request.POST.get("action")
    name_form = NameForm(request.POST if action == "name" else None, instance=user)
    # The demo's users start with no password to ask for.
    password_class = ChangePasswordForm if user.has_usable_password() else NewPasswordForm
    password_form = password_class(user, request.POST if action == "password" else None)
    if name_form.is_valid():
        user.save(update_fields=["name"])
        messages.success(request, "Your name is saved.")
    elif password_form.is_valid():
        update_session_auth_hash(request, password_form.save())
        PasswordLink.objects.filter(user=user).delete()
        messages.success(request, "Your password is changed. Your other devices must sign in again.")
    else:
        return render(
            request, "accounts/account.html", {"name_form": name_form, "password_form": password_form}
        )
    return redirect("account")


@login_required
@never_cache
def tokens(request: Any) -> HttpResponse:
    own = request.user.tokens.order_by("-created_at")
    if "revoke" in request.POST:
        own.filter(id__in=[token.id for token in own if str(token.id) == request.POST["revoke"]]).delete()
        messages.success(request, "The token is revoked.")
        return redirect("tokens")
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        form, secret = TokenForm(), issue_token(request.user, name=form.cleaned_data["name"])
        messages.success(request, "The token is made.")
    return render(request, "accounts/tokens.html", {"form": form, "secret": secret, "tokens": own})
