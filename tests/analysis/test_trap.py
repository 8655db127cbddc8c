"""From a trap's records to its estimates."""

import pytest
import vl_convert

from tests.fixtures.projects import client_of, enter
from tests.fixtures.sections import prose, rows
from weirlog.analysis.refresh import refresh_season
from weirlog.analysis.services import choose_options
from weirlog.projects.services import create_season
from weirlog.reports.charts import full_spec
from weirlog.reports.sections import section_of
from weirlog.studies.trap.kind import season_strata
from weirlog.studies.trap.report import catch


@pytest.fixture
def season(project):
    return create_season(project, 2026, "smolt_trap", "coho")


def june(day):
    return f"2026-06-{day:02}"


@pytest.fixture
def check(season, site):
    def check(day, unmarked=None, recaptures=(), **header):
        sheet = enter(season, "trap_check", **{"date": june(day), "site": site.id, **header})
        if unmarked is not None:
            tally(season, sheet, count=unmarked)
        for mark, count in dict(recaptures).items():
            tally(season, sheet, kind="recaptured", mark=mark, count=count)
        return sheet

    return check


def tally(season, sheet, **line):
    return enter(season, "trap_catch", **{"trap_check": sheet.id, "species": "coho", **line})


def release(season, day, mark="UC", released=99, **others):
    values = {"date": june(day), "species": "coho", "mark": mark, "released": released}
    return enter(season, "efficiency_release", **values, **others)


def analysed(season, kind="trap", **options):
    """The analysis, after its every block has been laid out."""
    if options:
        choose_options(season, kind, options)
    refresh_season(season)
    analysis = season.analyses.get(kind=kind, species="coho")
    if run := analysis.shown_run:
        section = section_of(kind)
        assert section.results(run) and section.methods(run) and section.appendices(run)
    return analysis


def recaptures(run):
    return [each["recaptured"] for each in run.result["releases"]]


def codes(run):
    return {warning["code"] for warning in run.warnings}


def test_an_empty_season_says_what_to_enter_and_a_catch_alone_is_shown(season, check):
    assert "Enter trap checks" in analysed(season).problem
    check(1, 40)
    run = analysed(season).shown_run
    assert (run.headline["estimate"], run.result["caught"], codes(run)) == (None, 40, {"no_releases"})


def test_a_recapture_goes_to_the_latest_release_with_its_clip(season, check):
    for day, mark in ((1, "UC"), (2, "LC"), (3, "UC"), (4, "LC")):
        release(season, day, mark)
    check(2, 100, {"UC": 10})
    check(3, 100, {"UC": 2, "LC": 20})
    check(4, 100, {"UC": 30, "LC": 1, "RP": 5})
    run = analysed(season).shown_run
    assert recaptures(run) == [12, 21, 30, None]
    assert run.result["unmatched"] == [{"date": june(4), "mark": "RP", "count": 5}]
    assert run.headline["estimate"] == pytest.approx(100 * 100 * (1 / 13 + 1 / 22 + 1 / 31))
    assert codes(run) == {"unmatched_recaptures"}


def test_a_named_release_wins_and_an_old_one_is_out_of_reach(season, check):
    first = release(season, 1)
    check(2, 100)
    release(season, 2)
    tally(season, check(3, 100, {"UC": 9}), kind="recaptured", mark="UC", release=first.id, count=8)
    check(20, 100, {"UC": 1}, start_date=june(3))
    run = analysed(season).shown_run
    assert recaptures(run) == [8, 9]
    assert codes(run) == {"unmatched_recaptures"}


def test_dead_and_measured_fish_count_once_and_adults_not_at_all(season, check):
    release(season, 1)
    apart, included = check(2, 100, {"UC": 18}), check(3, 50, {"UC": 1}, counts_include_sampled=True)
    for line in ({"kind": "dead"}, {"kind": "wire_tagged"}, {"maturity": "adult"}, {"species": "chum"}):
        tally(season, apart, count=3, **line)
    for sheet in (apart, included):
        enter(season, "fish", trap_check=sheet.id, species="coho", count=7)
        enter(season, "fish", trap_check=sheet.id, species="coho", recaptured=True, marks_seen=["AD", "UC"])
    run = analysed(season).shown_run
    assert (run.result["caught"], recaptures(run)) == (160, [20])


def test_a_stopped_trap_is_not_a_zero_and_the_spline_fills_it(season, check):
    for day in range(2, 14):
        if day == 7:
            check(day, state="stopped")
        else:
            release(season, day - 1)
            check(day, 200, {"UC": 19})
    run = analysed(season).shown_run
    assert (run.headline["estimate"], codes(run)) == (pytest.approx(11_000), {"trap_gaps"})
    run = analysed(season, model="spline").shown_run
    assert run.headline["lower"] < 12_000 < run.headline["upper"]
    assert run.result["spline"]["strata"][5]["estimate"] == pytest.approx(1000, rel=0.2)
    assert not codes(run)


def test_the_strata_tell_zero_from_not_counted_not_checked_and_fished_through(season, check):
    release(season, 1)
    check(2, 10, {"UC": 5})
    check(3)
    tally(season, check(4, recaptures={"UC": 1}), count=None)
    check(6, 30, {"UC": 2})
    check(8, 41, start_date=june(6))
    check(9, 7, state="partial")
    strata = season_strata(season)
    assert strata.unmarked == [10, 0, None, None, 30, 20, 21, None]
    assert (strata.released[0], strata.recaptured[0]) == (99, [5, 0, None, None, 2])
    assert season_strata(season, days=2).unmarked == [10, None, 50, None]
    assert {"trap_gaps", "days_not_checked"} <= codes(analysed(season).shown_run)


def test_the_spline_takes_a_jump_a_break_and_a_covariate_from_the_settings(season, check):
    for day in range(2, 18):
        high_water, run = day % 4 == 0, 1000 if day < 10 else 20_000
        recaptured = 0 if day == 12 else 20 if high_water else 100
        if recaptured:
            release(season, day - 1, released=400)
        check(day, run // (20 if high_water else 4), {"UC": recaptured}, gage=90 if high_water else 30)
    options = {"jump_after": [june(9)], "break_after": [june(5)], "covariate": "gage"}
    run = analysed(season, model="spline", **options).shown_run
    assert run.headline["estimate"] == pytest.approx(8 * 21_000, rel=0.06)
    assert run.result["spline"]["strata"][10]["efficiency"] == pytest.approx(0.05, abs=0.015)
    assert [term["name"] for term in run.result["efficiency"]["terms"]] == ["Gage height"]
    assert "Gage height (cm)" in vl_convert.vegalite_to_svg(full_spec(catch.chart(run), width=600))


def test_more_recaptures_than_fish_released_names_the_release(season, check):
    release(season, 1, released=10)
    check(2, 100, {"UC": 11})
    analysis = analysed(season)
    assert analysis.failed
    assert "release of 1 Jun (clip UC) has 11 recaptures of 10" in analysis.problem


def test_a_release_with_no_recaptures_warns_under_either_expansion(season, check):
    release(season, 1)
    check(2, 100)
    for model in ("carlson", "simple"):
        run = analysed(season, model=model).shown_run
        assert ("no_recaptures" in codes(run), run.headline["upper"]) == (True, None)


def test_one_treatment_group_or_one_trap_can_lead(season, project, check):
    release(season, 1, "UC", time="12:00")
    release(season, 1, "LC", time="23:00")
    check(2, 100, {"UC": 9, "LC": 49})
    check(2, 900, site=project.sites.create(name="Far trap").id)
    assert codes(analysed(season).shown_run) == {"several_traps", "groups_differ"}
    assert analysed(season, site="Main weir", group="Night").shown_run.headline["estimate"] == pytest.approx(
        200
    )


@pytest.mark.server
def test_smolt_adult_waits_for_next_year_and_allows_for_handling_deaths(season, project, check):
    tally(season, check(2, 2000), kind="wire_tagged", count=1000)
    enter(season, "retention_check", date=june(3), species="coho", held=200, dead=20, tags_lost=50)
    assert "adults of 2027" in analysed(season, "smolt_adult").problem
    later = create_season(project, 2027, "surveys", "coho")
    visit = enter(later, "capture_event", date="2027-08-20")
    for count, fish in (
        (49, {"adipose_clipped": True}),
        (450, {"adipose_clipped": False}),
        (30, {}),
        (5, {"adipose_clipped": True, "maturity": "jack"}),
        (5, {"adipose_clipped": True, "recaptured": True}),
    ):
        enter(later, "fish", capture_event=visit.id, species="coho", count=count, **fish)
    assert analysed(season, "smolt_adult").shown_run.headline["estimate"] == pytest.approx(901 * 500 / 50 - 1)


def adults(season, date, clipped, count, **fish):
    visit = enter(season, "capture_event", date=date)
    enter(
        season, "fish", capture_event=visit.id, species="coho", adipose_clipped=clipped, count=count, **fish
    )


def test_smolt_adult_keeps_a_run_that_crosses_new_year_together(season, project, check):
    tally(season, check(2, 2000), kind="wire_tagged", count=999)
    adults(season, "2027-01-10", False, 300)
    later = create_season(project, 2027, "surveys", "coho")
    for date, clipped, count in (
        ("2027-12-20", True, 9),
        ("2027-12-20", False, 40),
        ("2028-01-05", False, 50),
    ):
        adults(later, date, clipped, count)
    assert analysed(season, "smolt_adult").shown_run.headline["estimate"] == pytest.approx(
        1000 * 100 / 10 - 1
    )


def test_smolt_adult_says_which_adults_it_could_not_use(season, check):
    tally(season, check(2, 2000), kind="wire_tagged", count=999)
    adults(season, "2027-08-20", True, 20)
    adults(season, "2027-08-20", None, 300)
    adults(season, "2027-08-20", True, 4, recaptured=True, marks_seen=["AD"])
    adults(season, "2027-08-20", True, 2, recaptured=True, marks_seen=["AD", "LLOP"])
    messages = {w["code"]: w["message"] for w in analysed(season, "smolt_adult").shown_run.warnings}
    assert ": 300." in messages["clip_not_recorded"]
    assert ": 4." in messages["clipped_recaptures"]


@pytest.mark.parametrize("included", [False, True])
def test_smolts_in_hand_are_catch_with_no_tally_and_a_clip_shows_a_recapture(season, check, included):
    release(season, 1)
    sheet = check(2, counts_include_sampled=included)
    for line in ({"count": 50}, {"count": 9, "marks_seen": ["UC"]}):
        enter(season, "fish", trap_check=sheet.id, species="coho", **line)
    assert analysed(season).shown_run.headline["estimate"] == pytest.approx(50 * 100 / 10)


def test_fall_back_and_a_single_releases_median_reach_the_headline_and_the_report(season, check):
    release(season, 1)
    for day, unmarked in enumerate((100, 200, 100), 2):
        check(day, unmarked, {"UC": 19} if day == 2 else ())
    run = analysed(season, available="30/60").shown_run
    assert run.headline["estimate"] == run.result["history"][-1]["estimate"] == pytest.approx(1000)
    assert "50% fall-back" in run.headline["note"] and "30 of 60 radio-tagged fish" in prose(run)
    run = analysed(season, model="spline").shown_run
    median = run.result["spline"]["median"]
    assert run.headline["estimate"] == median == rows(run, "models")[2][1]
    assert "median" in run.headline["note"] and f"the run was a median of {median:,.0f}" in prose(run)


def test_a_fall_back_that_cannot_be_read_is_refused_on_the_page(season, check, people):
    check(1, 40)
    page = client_of(people.biologist).post(analysed(season).get_absolute_url(), {"available": "66/40"})
    assert "more than the 40 tracked" in page.text
