"""A question about fish has one answer by every door."""

import random
from pathlib import Path

import pytest

from tests.fixtures.studies import chapman
from tests.rules import doors, messy_seasons
from tests.rules.doors import as_csv, by_api, by_command, by_import, by_sync, new_season, run_of

pytestmark = pytest.mark.django_db
SAMPLES = Path(__file__).parent / "samples"
seeded = pytest.mark.parametrize("seed", range(6))


@pytest.mark.parametrize(
    ("name", "kind", "right"),
    [
        ("parr-in-the-recapture-seine", "two_event", chapman(100, 100, 20)),
        ("fish-seen-twice", "two_event", chapman(100, 100, 20)),
        ("tags-in-small-letters", "two_event", chapman(100, 100, 20)),
        ("kelts-and-smolts", "passage", 10 + 30),
    ],
)
def test_an_invented_file_gives_its_right_value_by_command_and_by_import(tmp_path, name, kind, right):
    content = (SAMPLES / f"{name}.csv").read_text()
    season = by_import(new_season(kind, "steelhead"), "counts" if kind == "passage" else "fish", content)
    assert by_command(tmp_path, kind.replace("_", "-"), content)["estimate"] == pytest.approx(right)
    assert run_of(season, kind).headline["estimate"] == pytest.approx(right)


@pytest.mark.slow
@seeded
def test_a_messy_two_event_season(tmp_path, seed):
    rows, fish = messy_seasons.two_events(random.Random(seed))
    seasons = [door(new_season("two_event"), rows) for door in (by_api, by_sync)]
    seasons.append(by_import(new_season("two_event"), "fish", as_csv(rows)))
    results = [run_of(season, "two_event", replicates=100).result for season in seasons]
    for result in (*results, by_command(tmp_path, "two-event", as_csv(rows))):
        assert tuple(result["account"][name] for name in ("marked", "inspected", "recaptured")) == fish
        assert result["estimate"] == pytest.approx(chapman(*fish))


def seen_by_day(result):
    """Without what was filled in for missed days."""
    return {
        day["date"]: day["filled"] + (day["counted"] or 0) if day["method"] == "supplied" else day["counted"]
        for day in result["days"]
    }


@pytest.mark.slow
@seeded
def test_a_messy_weir_season(tmp_path, seed):
    rows, passed = messy_seasons.weir_counts(random.Random(seed))
    seasons = [door(new_season("passage"), rows) for door in (by_api, by_sync)]
    seasons.append(by_import(new_season("passage"), "counts", as_csv(rows)))
    results = [run_of(season, "passage").result for season in seasons]
    results.append(by_command(tmp_path, "passage", as_csv(rows), "--species=coho"))
    for result in results:
        # Days before the weir went in are no part of its season.
        assert dict.fromkeys(passed) | seen_by_day(result) == passed
    assert len({result["estimate"] for result in results}) == 1
    assert results[0]["estimate"] >= sum(filter(None, passed.values()))
    assert doors.tablet_totals(seasons[1]) == passed


@pytest.mark.slow
@seeded
def test_a_messy_weir_season_with_fish_in_the_hand(seed):
    rows, passed = messy_seasons.weir_with_samples(random.Random(seed))
    seasons = [door(new_season("passage"), rows) for door in (by_api, by_sync)]
    at_weir = [row | {"sampled_at": "weir_day"} for row in rows if "form" in row]
    seasons.append(
        by_import(new_season("passage"), "counts", as_csv([r for r in rows if len(r) == 3 and "count" in r]))
    )
    by_import(seasons[2], "fish", as_csv([row for row in rows if "stage" in row]))
    by_import(seasons[2], "fish", as_csv(at_weir))
    for season in seasons:
        assert seen_by_day(run_of(season, "passage").result) == passed
    assert doors.tablet_totals(seasons[1]) == passed
