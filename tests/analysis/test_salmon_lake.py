import datetime
import re

import pytest
from django.utils import timezone

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed, drawn_charts
from weirlog import demo
from weirlog.demo.salmon_lake import TRUE_RUN
from weirlog.projects.models import Season
from weirlog.records.models import Flag


def loaded(load):
    load(("salmon-lake",))
    return Season.objects.filter(project__slug="salmon-lake").first()


def test_the_estimates_hold_the_simulated_truth_and_the_slips_are_flagged(load_demo):
    season = loaded(load_demo)
    arrived = int(re.search(r"of which ([\d,]+)", season.notes)[1].replace(",", ""))
    passage, recapture = (analysed(season, kind).shown_run for kind in ("passage", "two_event"))
    assert passage.result["lower"] < arrived < passage.result["upper"]
    assert recapture.headline["estimate"] == pytest.approx(arrived, rel=0.1)
    assert passage.result["projection"]["lower"] < TRUE_RUN < passage.result["projection"]["upper"]
    assert drawn_charts(passage) == {"daily-passage", "cumulative-passage", "water"}
    young = next(g for g in analysed(season, "composition").shown_run.result["by_age"] if g["age"] == "1.1")
    assert young["proportion"] == pytest.approx(0.56, abs=2 * young["se_proportion"])
    assert Flag.objects.filter(season__project=season.project).count() == 6
    assert all(each.simulated for each in season.project.seasons.all())


@pytest.mark.slow
def test_a_crew_can_add_todays_fish_even_if_the_season_opened_on_a_leap_day(db, monkeypatch):
    today = "2028-04-20"
    monkeypatch.setattr(timezone, "now", lambda: datetime.datetime.fromisoformat(f"{today}T20:00Z"))
    season = loaded(demo.load_demo)
    before = analysed(season, "passage").shown_run.result
    day = enter(season, "weir_day", date=today, site=season.project.sites.get(kind="weir").id)
    enter(season, "fish", weir_day=day.id, species="coho")
    after = analysed(season, "passage").shown_run.result
    assert after["estimate"] == before["estimate"] + 1
    assert after["projection"]["estimate"] == before["projection"]["estimate"]
    assert len(after["earlier"]) == 6
