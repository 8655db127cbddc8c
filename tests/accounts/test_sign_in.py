import datetime

import pytest
from axes.models import AccessAttempt
from django.core.cache import cache
from django.test import Client
from django.utils import timezone

from tests.fixtures.projects import PASSWORD, client_of
from weirlog.accounts.models import Token
from weirlog.accounts.sign_in import SIGN_INS_A_MINUTE
from weirlog.accounts.tokens import issue_token, token_owner

SIGN_IN = "/accounts/sign-in/"
NEW_PASSWORD = "eighteen bright hens"


@pytest.fixture(autouse=True)
def no_earlier_sign_ins():
    cache.clear()
    yield
    cache.clear()


def attempt(username, password, address="192.0.2.1"):
    return Client(REMOTE_ADDR=address).post(SIGN_IN, {"username": username, "password": password})


def test_five_wrong_passwords_lock_one_account_at_one_address_for_a_while(people):
    assert [attempt("crew" + " " * n, "guess").status_code for n in range(5)] == [400] * 4 + [429]
    locked = attempt("crew", PASSWORD)
    assert locked.status_code == 429
    assert "Wait 15 minutes" in locked.text
    assert attempt("viewer", PASSWORD).status_code == 302
    assert attempt("crew", PASSWORD, "192.0.2.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - datetime.timedelta(minutes=16))
    assert attempt("crew", PASSWORD).status_code == 302


def test_guessing_across_accounts_is_slowed(people):
    assert {attempt(f"user{n}", "guess").status_code for n in range(SIGN_INS_A_MINUTE)} == {400}
    assert "60 sign-ins a minute" in attempt("another", "guess").text


def test_a_wrong_password_is_not_stored(people):
    attempt("crew", "nearly the right one")
    assert "nearly" not in str(AccessAttempt.objects.values().get())


def test_the_demo_has_a_button_for_each_user(people, settings):
    settings.DEMO, client = True, Client(HTTP_HOST="localhost:8000")
    assert client.get("/", follow=True).text.count('name="demo_user"') == 4
    answer = client.post(SIGN_IN, {"demo_user": "crew", "next": "/field/"})
    assert (answer.url, answer.wsgi_request.user) == ("/field/", people.crew)
    assert client.post(SIGN_IN, {"demo_user": "outsider"}).status_code == 404


@pytest.mark.parametrize(
    ("demo", "seen_as"),
    [
        (False, {}),
        (True, {"REMOTE_ADDR": "192.168.8.30"}),
        (True, {"HTTP_HOST": "testserver"}),
        (True, {"HTTP_X_FORWARDED_FOR": "192.0.2.1"}),
    ],
)
def test_there_are_no_buttons_outside_the_demo_or_off_loopback(people, settings, demo, seen_as):
    settings.DEMO, client = demo, Client(**{"HTTP_HOST": "127.0.0.1", **seen_as})
    assert "demo_user" not in client.get(SIGN_IN).text
    assert client.post(SIGN_IN, {"demo_user": "admin"}).status_code == 404


def test_a_new_password_needs_the_old_and_signs_out_other_devices(people):
    here, elsewhere = client_of(people.crew), client_of(people.crew)

    def change(old, new):
        fields = {"action": "password", "old_password": old, "new_password1": new, "new_password2": new}
        return here.post("/accounts/", fields)

    assert "old password was entered incorrectly" in change("guess", NEW_PASSWORD).text
    assert "at least 10 characters" in change(PASSWORD, "coho").text
    assert change(PASSWORD, NEW_PASSWORD).status_code == 302
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)
    assert attempt("crew", NEW_PASSWORD).status_code == 302


def test_a_token_is_shown_once_stored_hashed_and_revoked_only_by_its_owner(people):
    client = client_of(people.crew)
    secret = client.post("/accounts/tokens/", {"name": "R script"}).context["secret"]
    assert token_owner(secret) == people.crew
    assert secret not in client.get("/accounts/tokens/").text + str(Token.objects.values().get())
    anothers = issue_token(people.admin)
    for token in Token.objects.all():
        client.post("/accounts/tokens/", {"revoke": token.id})
    assert (token_owner(secret), token_owner(anothers)) == (None, people.admin)
