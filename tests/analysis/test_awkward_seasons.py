"""Seasons that are counted by hand, on which the analyses and the data checks must agree."""

import pytest

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed
from weirlog.records.handlings import stories_of
from weirlog.records.reading import live_records
from weirlog.studies.open_population.gather import season_histories

pytestmark = pytest.mark.server


def sheet(season, form, *lines, **values):
    header = enter(season, form, **values)
    for line in lines:
        enter(season, "fish", **{form: header.id, "species": "coho", **line})


def test_every_way_of_following_tags_finds_the_same_fish(season):
    """Five fish are tagged and three recaptured, through a retagging, a shared number and a lost colour."""
    red, blue = {"tag": "1", "tag_colour": "red"}, {"tag": "1", "tag_colour": "blue"}
    tagged = [red, blue, {"tag": "2"}, {"tag": "3", "tag_colour": "red"}, {"tag": "4"}]
    retagged = {"tag": "2", "recaptured": True, "new_tag": "9"}
    seen = [blue, {"tag": "9"}, {"tag": "9"}, {"tag": "3"}, {"tag": "4", "species": "sockeye"}, {"count": 4}]
    sheet(season, "capture_event", *tagged, retagged, date="2026-08-03", stage="marking")
    sheet(season, "capture_event", *seen, date="2026-09-07", stage="recovery")

    account = analysed(season, "two_event").shown_run.result["account"]
    assert [account[name] for name in ("marked", "inspected", "recaptured")] == [5, 7, 3]
    histories = [fish.codes for fish in season_histories(season).fish if fish.tag]
    assert sorted(histories) == [[1, 0]] * 2 + [[1, 1]] * 3
    stories = stories_of(season, live_records(season, "fish").filter(species="coho"))
    assert sorted(len({each["stage"] for each in story.handlings}) for story in stories) == [1, 1, 2, 2, 2]
    assert analysed(season, "sampling").shown_run.result["tallies"]["tagged"] == 5


def test_damaged_carcasses_are_left_out_though_no_other_fish_had_its_opercula_noted(season, site):
    sheet(season, "weir_day", {"mark_given": "LLOP", "count": 99}, date="2026-08-03", site=site.id)
    damaged = {"fate": "carcass", "opercula_intact": False, "count": 50}
    seen = {"marks_seen": ["LLOP"], "count": 9}, {"count": 90}, damaged
    sheet(season, "capture_event", *seen, date="2026-09-07", stage="recovery")
    assert analysed(season, "two_event").shown_run.headline["estimate"] == pytest.approx(100 * 100 / 10 - 1)


def test_fish_that_were_only_measured_at_a_weir_are_not_marks(season, site):
    season.tags_at_weir = False
    season.save()
    sheet(season, "weir_day", {"length": 600, "count": 99}, date="2026-08-03", site=site.id)
    sheet(season, "capture_event", {"fate": "carcass", "count": 50}, date="2026-09-07", stage="recovery")
    assert "No fish have been marked" in analysed(season, "two_event").problem
