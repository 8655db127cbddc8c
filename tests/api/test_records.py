import uuid

import pytest
from django.core.management import call_command
from django.test import Client

from tests.fixtures.samples import one_of_each
from weirlog.accounts.models import Token
from weirlog.accounts.tokens import issue_token
from weirlog.records.definitions import FORMS
from weirlog.records.models import Fish

SEASON = "/api/v1/projects/bear-creek/seasons/2026/"


@pytest.fixture
def call(people, season):
    client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {issue_token(people.crew)}"})

    def send(method, path, body=None):
        address = path if path.startswith("http") else SEASON + path
        if method == "get":
            return client.get(address)
        return getattr(client, method)(address, body, content_type="application/json")

    return send


@pytest.fixture
def coho(weir_day):
    return {"weir_day": weir_day.id, "species": "coho"}


def test_every_form_can_be_read_sent_back_copied_voided_and_restored(call, season):
    for name, record in reversed(one_of_each(season).items()):
        one = f"{record.form.slug}/{record.id}/"
        read = call("get", one).json()
        # By then the fish's age has gone with its scale's readings, and come back with them.
        version = 3 if name == "fish" else 1
        assert read == {"id": record.id, "version": version, "voided": False, **record.shown_values}
        assert call("patch", one, read).json() == read
        assert call("patch", one, {"comment": "<b>=1</b>"}).json()["comment"] == "<b>=1</b>"
        assert call("delete", one).json()["voided"] is True
        assert call("post", f"{one}restore/").json()["voided"] is False
        copied = call("post", f"{record.form.slug}/", {**read, "id": None})
        assert copied.status_code == (409 if name in ("weir_day", "scale_age") else 201)


def test_a_token_is_stored_only_as_its_hash_and_a_wrong_one_names_the_remedy(people):
    secret = issue_token(people.crew)
    assert secret not in str(list(Token.objects.values()))
    refused = Client().get("/api/v1/projects/", headers={"Authorization": f"Bearer {secret}x"})
    assert refused.status_code == 401
    assert "weirlog token" in refused.json()["message"]


def test_pages_cover_each_record_once_while_more_arrive(call, coho):
    call("post", "fish/", [{**coho, "tag": f"{number:04}"} for number in range(5)])
    page = call("get", "fish/?limit=2").json()
    call("post", "fish/", {**coho, "tag": "0005"})
    tags = [fish["tag"] for fish in page["results"]]
    while page["next"]:
        page = call("get", page["next"]).json()
        tags += [fish["tag"] for fish in page["results"]]
    assert tags == [f"{number:04}" for number in range(6)]


@pytest.mark.parametrize(
    ("query", "count"),
    [("sex=F", 1), ("length__gte=550", 2), ("sex__isnull=true", 1), ("q=SEAL", 1), ("date=2026-08-21", 0)],
)
def test_filters(call, coho, query, count):
    fish = [{"sex": "F", "length": 500}, {"sex": "M", "length": 550}, {"length": 600, "comment": "Seal bite"}]
    call("post", "fish/", [{**coho, **values} for values in fish])
    assert call("get", f"fish/?{query}").json()["count"] == count


def test_a_line_is_filtered_by_its_sheet(call, coho, site):
    call("post", "fish/", coho)
    assert call("get", f"fish/?site={site.id}").json()["count"] == 1
    assert call("get", "fish/?stage=recovery").json()["count"] == 0


@pytest.mark.parametrize("query", ["sexx=F", "length=long", "limit=5000", "tag__gte=1", "q=%00"])
def test_a_bad_filter_is_an_error_and_not_every_record(call, query):
    response = call("get", f"fish/?{query}")
    assert response.status_code == 400
    assert query.split("=")[0] in response.json()["message"]


def test_a_batch_is_all_or_nothing_and_names_the_item(call, coho):
    response = call("post", "fish/", [coho, {**coho, "length": "x"}])
    assert response.json()["message"].startswith("Item 2: Length")
    assert not Fish.objects.exists()
    assert "1,000" in call("post", "fish/", [coho] * 1001).json()["message"]


def test_a_batch_can_hold_a_sheet_and_its_lines(call, site):
    day = str(uuid.uuid4())
    tally = {"weir_day": day, "species": "coho", "count": 4}
    steps = [
        {
            "action": "create",
            "form": "weir_day",
            "values": {"id": day, "date": "2026-08-02", "site": site.id},
        },
        *[{"action": "increment", "form": "weir_count", "values": tally}] * 2,
    ]
    assert call("post", "batch/", steps).json()[-1]["count"] == 8
    assert call("post", "batch/", steps).json()["code"] == "exists"


def test_a_stale_version_and_a_lines_own_date_are_refused(call, coho):
    one = f"fish/{call('post', 'fish/', coho).json()['id']}/"
    call("patch", f"{one}?reason=Looked again", {"version": 1, "sex": "F"})
    assert call("patch", one, {"version": 1, "sex": "M"}).status_code == 409
    assert "sheet" in call("patch", one, {"date": "2026-01-01", "sex": "M"}).json()["message"]
    last = call("get", f"{one}history/").json()[-1]
    assert (last["username"], last["reason"], last["after"]) == ("crew", "Looked again", {"sex": "F"})


def test_a_lone_scale_reading_stays_blind_and_is_not_erased_by_a_round_trip(call):
    age = call("post", "scale-ages/", {"scale_card": "1", "scale_number": 1, "first_age": "2.1"}).json()
    one = f"scale-ages/{age['id']}/"
    assert "2.1" not in str(age) + str([change["after"] for change in call("get", f"{one}history/").json()])
    assert call("patch", one, {**age, "second_age": "1.1"}).json()["first_age"] == "2.1"


@pytest.mark.parametrize(
    ("body", "words"), [("{", "not valid JSON"), ("[NaN]", "finite"), ("[" * 50 + "]" * 50, "nested")]
)
def test_bad_json_names_its_cause(call, body, words):
    assert words in call("post", "fish/", body).json()["message"]


def test_the_schema_is_valid_and_has_every_form(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    text = (tmp_path / "schema.yaml").read_text()
    assert all(f"operationId: list_{name}\n" in text for name in FORMS)
