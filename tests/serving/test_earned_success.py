"""No request gets a success, or a redirect that ends in one, unless it was written."""

import io
import json

import pytest
from django.test import Client
from django.utils import timezone

from tests.fixtures.projects import client_of, enter
from weirlog.records.models import Fish

PAGES = "/p/bear-creek/2026/"
API = "/api/v1/projects/bear-creek/seasons/2026/"
JSON, FORM = "application/json", "application/x-www-form-urlencoded"


@pytest.fixture
def fish(season, weir_day):
    return enter(season, "fish", weir_day=weir_day.id, species="coho", length=600)


@pytest.fixture
def admin(people, season):
    return client_of(people.admin)


@pytest.mark.parametrize("method", ["POST", "PUT", "PATCH", "DELETE"])
def test_a_redirect_keeps_the_method(admin, settings, method):
    for path in (f"{API}fish", f"{PAGES}setup"):
        answer = admin.generic(method, f"{path}?reason=typo")
        assert (answer.status_code, answer["Location"]) == (308, f"{path}/?reason=typo")
    settings.SECURE_SSL_REDIRECT = True
    assert Client().generic(method, f"{API}fish/").status_code == 308


@pytest.mark.parametrize("body", ["", "{}", '{"lenght": 640}', "[]"])
def test_a_request_with_nothing_to_write_is_refused(admin, fish, body):
    assert admin.patch(f"{API}fish/{fish.id}/", body, JSON).status_code == 400


def test_a_program_with_nothing_new_to_say_is_not_refused(admin, fish):
    assert admin.patch(f"{API}fish/{fish.id}/", {"version": 1}, JSON).json()["version"] == 1
    assert admin.post(f"{API}batch/", [], JSON).status_code < 300


def test_a_patch_for_another_id_is_refused(admin, fish, weir_day):
    assert admin.patch(f"{API}fish/{fish.id}/", {"id": weir_day.id, "length": 640}, JSON).status_code == 400


def test_another_wsgi_server_has_chunked_and_short_bodies_refused(admin, fish):
    path, body = f"{API}fish/{fish.id}/", json.dumps({"length": 640})
    assert admin.patch(path, "", JSON, headers={"Transfer-Encoding": "chunked"}).status_code == 411
    assert admin.patch(path, body, "text/plain").status_code == 415
    for address, kind, sent in ((f"{API}fish/", JSON, body), ("/accounts/", FORM, "action=name&name=Ann")):
        short = {"wsgi.input": io.BytesIO(sent.encode())}
        assert "Only part" in admin.post(address, sent + " Lee", kind, **short).text
    assert Fish.objects.get().length == 600


def test_a_form_from_someone_signed_out_is_refused_with_the_way_back(client, season):
    answer = client.post(f"{PAGES}review/days/", {"action": "lock"}, follow=True)
    assert answer.status_code == 401
    assert f'href="/accounts/sign-in/?next={PAGES}review/days/"' in answer.text


@pytest.mark.parametrize("method", ["PUT", "PATCH", "DELETE"])
def test_a_page_refuses_a_method_that_it_would_ignore(admin, fish, method):
    assert admin.generic(method, f"{PAGES}records/fish/{fish.id}/").status_code == 405


def test_a_page_refuses_content_that_it_would_ignore(admin):
    assert admin.post("/accounts/", {"action": "name", "name": "Ann"}, JSON).status_code == 415


@pytest.mark.parametrize(
    "page",
    [
        "",
        "records/",
        "records/fish/",
        "records/weir-days/new/",
        "records/scale-ages/new/",
        "analysis/",
        "review/",
        "review/days/",
        "review/held/",
        "export/",
        "import/",
        "setup/",
        "setup/goals/",
    ],
)
def test_a_form_that_a_page_does_not_act_on_is_refused(admin, page):
    assert admin.post(PAGES + page, {"unknown": "1"}, follow=True).status_code == 400


def test_a_refusal_shows_its_reason_on_the_page_that_was_open(admin, fish, season):
    path, void = f"{PAGES}records/fish/{fish.id}/", {"action": "void", "base_version": 1}
    type(season).objects.update(locked_at=timezone.now())
    refusal = admin.post(path, void, follow=True)
    assert (refusal.status_code, refusal.context["record"].id) == (400, fish.id)
    assert "is locked. A biologist can unlock it" in refusal.text
    type(season).objects.update(locked_at=None)
    assert admin.post(path, void, follow=True).status_code == 200
    assert Fish.objects.get().voided


def test_a_page_that_writes_and_answers_in_place_succeeds(admin):
    assert admin.post("/accounts/tokens/", {"name": "R"}).status_code == 200
    invitation = {"invite": "yes", "name": "Night crew", "role": "crew"}
    assert admin.post("/p/bear-creek/setup/members/", invitation).status_code == 200
