import pytest

from tests.fixtures.projects import client_of

PAGE = "/p/bear-creek/2026/planning/"


@pytest.fixture
def client(season, people):
    return client_of(people.biologist)


def test_gives_the_published_sample_sizes(client):
    page = client.get(PAGE, {"run": 24_000, "marked": 1200}).text
    assert "mark 1,200 fish and inspect 1,258" in page


def test_starts_from_the_seasons_goals(client, season):
    season.goals.create(species="coho", lower=400, upper=1000)
    assert "a run of 1,000 within ±25% at 95% confidence" in client.get(PAGE).text


@pytest.mark.parametrize(
    "asked",
    [{"run": 10, "marked": 10}, {"run": 10**9, "marked": 1, "precision": 1}, {"run": 10, "precision": 99}],
)
def test_extreme_plans_still_have_an_answer(client, asked):
    assert "To estimate a run" in client.get(PAGE, asked).text


@pytest.mark.parametrize(
    ("asked", "fault"),
    [({"run": 100, "marked": 200}, "more than the run"), ({"precision": "nan"}, "Enter a number")],
)
def test_an_impossible_plan_names_its_fault(client, asked, fault):
    page = client.get(PAGE, asked).text
    assert fault in page
    assert "To estimate a run" not in page


def test_a_table_downloads_with_the_plan_that_was_asked_for(client):
    response = client.get(PAGE, {"run": 1000, "marked": 100, "download": "other-runs"})
    line = b"".join(response.streaming_content).decode().splitlines()[3]
    assert (line.split(",")[0], line.split(",")[-1]) == ("1000", "387")
