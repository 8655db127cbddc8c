"""A report must not leave its reader with two numbers for one thing, or a number for the wrong thing."""

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed, blocks_of, prose, rows
from tests.fixtures.studies import correct, enter_study
from weirlog.analysis.yearly import yearly_totals
from weirlog.jobs.work import work_now
from weirlog.projects.services import create_season
from weirlog.reports.draft import study
from weirlog.reports.formats import with_days
from weirlog.reports.years import totals_blocks


def notes(run, key):
    return " ".join(next(block for block in blocks_of(run) if getattr(block, "key", "") == key).notes)


def test_each_standard_error_says_whether_it_is_by_bootstrap_or_formula(season):
    for line in enter_study(season, compute=False):
        correct(season, line, sex="F")
    run = analysed(season, "two_event", standard_error="bootstrap", composition_events="2").shown_run
    assert "999 fish (bootstrap SE" in prose(run)
    assert "no recapture" not in notes(run, "bootstrap")
    composition = analysed(season, "composition").shown_run
    assert "Sex was known for 149 coho in event 2." in prose(composition)
    assert "by formula" in notes(composition, "sex-length")


def test_the_table_of_years_says_what_it_takes_off(season):
    _, unmarked, _ = enter_study(season, compute=False)
    correct(season, unmarked, fate="broodstock")
    work_now()
    _, table = totals_blocks(yearly_totals(season.project, "coho"))
    assert (table.rows[0][1], table.notes) == (
        879,
        ["Fish removed before spawning are taken off: 120 in 2026."],
    )


def test_clipped_adults_are_not_taken_for_the_smolts_that_a_trap_clipped(project):
    season = create_season(project, 2026, "smolt_trap", "coho")
    seining = enter(season, "capture_event", date="2026-08-01")
    enter(season, "fish", capture_event=seining.id, species="coho", count=7, adipose_clipped=True)
    run = analysed(season, "sampling").shown_run
    assert rows(run, "sample-tallies") == [["Adipose-clipped", 7]]
    assert "not the trap's catch or its clips" in notes(run, "sample-tallies")


def test_the_study_is_described_as_it_was_set_up_and_recorded(season, site):
    season.precision_goal = 0.075
    assert "within 7.5% of its true value" in " ".join(study.introduction(season))
    enter(season, "capture_event", date="2026-08-01", site=site.id)
    enter(season, "capture_event", date="2027-01-02")
    (fieldwork,) = study.data_collection(season)
    assert "from 1 Aug 2026 to 2 Jan 2027, at Main weir and places not recorded" in fieldwork.text


def test_dates_in_the_names_of_strata_read_as_days():
    assert with_days("Week of 2003-09-28, pool 1234-56-78") == "Week of 28 Sep, pool 1234-56-78"
