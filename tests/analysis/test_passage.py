import datetime
from pathlib import Path

import pytest
import vl_convert

from benchmarks.passage import read_years
from estimation.projection import shift_years
from tests.fixtures.projects import client_of, enter
from tests.fixtures.sections import analysed, drawn_charts, prose, rows, warning_codes
from tests.shared_files import shared_file
from weirlog.projects.services import create_season
from weirlog.records.services import Author, request_refresh, writing
from weirlog.reports.charts import full_spec
from weirlog.studies.passage.report import across_years

JULY = datetime.date(2016, 7, 1)


@pytest.fixture
def season(project):
    return create_season(project, 2016, "weir", "coho")


def count(season, site, days, first=JULY):
    """A number is a day's count, a word is its status, and None is a day with no record."""
    with writing(season, Author(None, "desk")) as writer:
        for offset, fish in enumerate(days):
            sheet = {"date": str(first + datetime.timedelta(days=offset)), "site": site.id}
            if isinstance(fish, str):
                writer.create("weir_day", sheet | {"status": fish})
            elif fish is not None:
                header = writer.create("weir_day", sheet)
                if fish:
                    writer.create("weir_count", {"weir_day": header.id, "species": "coho", "count": fish})


def one_day(season, site, *, counts=(), fish=(), date="2016-07-03", **sheet):
    header = enter(season, "weir_day", date=date, site=site.id, **sheet)
    for form, lines in (("weir_count", counts), ("fish", fish)):
        for line in lines:
            enter(season, form, **{"weir_day": header.id, "species": "coho", **line})


def run_of(season, **options):
    analysis = analysed(season, "passage", **options)
    assert analysis.problem == ""
    return analysis.shown_run


def test_a_new_season_says_what_to_enter(season):
    request_refresh(season)
    assert "no weir days yet" in analysed(season, "passage").problem


def test_zero_not_counted_and_not_operating_are_three_things(season, site):
    count(season, site, ["not_operating", 10, 10, "not_counted", 10, 10, 0, 0, None, 0, 0, "not_operating"])
    run = run_of(season)
    days = [row[1:4] for row in rows(run, "daily-passage-table")]
    assert days[2] == ["Not counted", None, 10]
    assert days[5] == ["Counted in full", 0, None]
    assert days[7] == ["No record", None, 0]
    assert len(days) == 10
    assert (run.headline["estimate"], dict(run.headline["parts"])) == (50, {"counted": 40, "estimated": 10})
    assert "days_without_record" in warning_codes(run)


@pytest.mark.parametrize(
    ("day", "counted", "filled"),
    [
        ({"counts": [{"count": 30}], "fish": [{"count": 4}]}, 34, 0),
        ({"counts": [{"count": 30}], "fish": [{"count": 4}], "counts_include_sampled": True}, 30, 0),
        ({"fish": [{"count": 4}], "counts_include_sampled": True}, 4, 0),
        ({"fish": [{}, {"recaptured": True}, {"fate": "sacrificed"}, {"maturity": "kelt"}]}, 1, 0),
        (
            {"counts": [{"count": 30}, {"count": 5, "kind": "passed_down"}, {"count": 9, "species": "pink"}]},
            30,
            0,
        ),
        ({"counts": [{"count": None}]}, None, 10),
        ({"counts": [{"count": 3}], "fish_tight": False}, 3, 7),
        ({"counts": [{"count": 30}], "outage_hours": 6}, 30, 0),
        ({"counts": [{"count": 3}], "status": "not_counted"}, 3, 7),
        ({"counts": [{"count": 0}], "status": "not_counted"}, None, 10),
        ({"counts": [{"count": 25, "basis": "calculated"}], "status": "not_counted"}, None, 25),
        ({"counts": [{"count": 3}, {"count": 2, "basis": "estimated"}], "status": "partial"}, 3, 2),
        ({"counts": [{"count": -2}]}, -2, 0),
        ({"status": "not_operating"}, None, 10),
    ],
)
def test_what_a_weir_day_adds_to_passage(season, site, day, counted, filled):
    count(season, site, [10, 10, None, 10, 10])
    one_day(season, site, **day)
    run = run_of(season)
    assert (run.result["days"][2]["counted"], run.result["filled"]) == (counted, filled)
    assert f"{40 + (counted or 0)} coho were counted" in prose(run)


def test_jacks_and_fish_passed_down_come_off_only_when_asked(season, site):
    down = [{"count": 5, "kind": "passed_down"}, {"count": 2, "kind": "passed_down", "maturity": "kelt"}]
    one_day(season, site, counts=[{"count": 30}, {"count": 8, "maturity": "jack"}, *down])
    assert run_of(season).headline["estimate"] == 38
    run = run_of(season, leave_out_jacks=True, net_of_downstream=True)
    assert run.headline["estimate"] == 25
    assert rows(run, "other-fish") == [["Passed down", 5], ["Kelts passed down", 2]]


def test_broodstock_taken_above_the_weir_does_not_count_towards_the_goal(season, site):
    count(season, site, [50, 55])
    season.goals.create(species="coho", lower=100)
    seining = enter(season, "capture_event", date="2016-07-09", stage="recovery")
    enter(season, "fish", capture_event=seining.id, species="coho", count=12, fate="broodstock")
    run = run_of(season)
    assert (run.headline["estimate"], run.headline["removed"]) == (105, 12)
    assert "Less the 12 taken above the weir, passage was 7 short of the goal" in prose(run)


def test_two_weirs_are_never_added_together(season, site, project):
    count(season, site, [50, 50])
    count(season, project.sites.create(name="Upper weir"), [20, 20])
    assert (run_of(season).headline["estimate"], warning_codes(run_of(season))) == (100, ["other_weirs"])
    assert run_of(season, site="Upper weir").headline["estimate"] == 40


def test_a_season_that_was_mostly_missed_gives_only_a_minimum(season, site):
    count(season, site, [10, 10, *["not_counted"] * 6, 10, 10])
    season.goals.create(species="coho", lower=50)
    run = run_of(season)
    assert (run.headline["estimate"], run.headline["is_abundance"]) == (None, False)
    assert "The count, which is a minimum, was 10 short" in prose(run)
    assert drawn_charts(run) == {"daily-passage", "cumulative-passage"}


def test_kogrukluk_2011_from_records_with_a_curve_for_comparison(season, site):
    counts = read_years(shared_file("agency-files/kogrukluk-chinook-by-year.csv"))[2011].values()
    count(season, site, ["not_counted" if n is None else n for n in counts], datetime.date(2016, 6, 26))
    run = run_of(season)
    assert run.result["counted"] == 6049
    assert [row[3] for row in rows(run, "daily-passage-table")[16:21]] == [129, 115, None, None, 225]
    season.start_date = "2016-06-20"
    season.save()
    run = run_of(season, fill="curve")
    assert rows(run, "daily-passage-table")[0][:2] == ["2016-06-20", "Not operating"]
    assert "run-timing curve" in prose(run)


def test_a_run_under_way_is_projected_without_todays_unfinished_count(project, site):
    def season_of(years_ago, days):
        first = today - datetime.timedelta(days=2)
        season = create_season(project, first.year - years_ago, "weir", "coho")
        count(season, site, days, shift_years(first, -years_ago))
        return season

    today = create_season(project, 1900, "weir", "coho").today()
    season_of(2, [10, 30, 40, 20])
    season_of(1, [30, 30, 30, 10])
    season = season_of(0, [100, 150, 7])
    season.goals.create(species="coho", lower=400, upper=900)
    run = run_of(season)
    assert (run.headline["label"], run.headline["estimate"]) == ("Weir passage to date", 257)
    assert rows(run, "projection")[0][1:] == pytest.approx([0.6, 250 / 0.6])
    assert "projects a total of 500" in prose(run)
    assert "143 short of the goal of 400 to 900" in prose(run)
    assert run_of(season, stage="over").result["projection"] is None


def test_a_first_season_says_why_it_has_no_projection(season, site):
    count(season, site, [10, 20])
    assert warning_codes(run_of(season, stage="under_way")) == ["no_earlier_years"]


def test_run_timing_across_years(project, season, site):
    count(season, site, [25, 25, 25, 25])
    count(create_season(project, 2015, "weir", "coho"), site, [0, 0, 100], datetime.date(2015, 7, 1))
    run_of(season)
    chart, table = across_years(project, "coho")
    assert [row[4] for row in table.rows] == ["2016-07-02", "2015-07-03"]
    assert "<svg" in vl_convert.vegalite_to_svg(full_spec(chart, width=600))


def test_the_settings_are_saved_from_the_page(season, site, people):
    count(season, site, [10, 10, None, 10, 10])
    run_of(season)
    settings = {"fill": "none", "stage": "auto", "years_compared": 5, "site": site.name}
    client_of(people.biologist).post("/p/bear-creek/2016/analysis/passage/", settings)
    assert run_of(season).headline["estimate"] == 40


def seine(season, *lines, date="2016-07-01", **sheet):
    event = enter(season, "capture_event", date=date, **sheet)
    for line in lines:
        enter(season, "fish", capture_event=event.id, species="coho", **line)


def test_fish_marked_downstream_count_the_first_time_that_they_pass(season, site):
    seine(season, {"tag": "1"}, {"tag": "2"}, {"mark_given": "LLOP", "count": 9}, stage="marking")
    marked = [{"tag": "1"}, {"tag": "2", "new_tag": "3"}, {"marks_seen": ["LLOP"], "count": 4}]
    one_day(season, site, counts=[{"count": 100}], fish=[{"recaptured": True, **line} for line in marked])
    one_day(season, site, fish=[{"recaptured": True, "tag": tag} for tag in "13"], date="2016-07-04")
    assert run_of(season).result["counted"] == 100 + 2 + 4


@pytest.mark.server
def test_fish_marked_at_a_lower_weir_are_new_to_the_upper_one(season, site):
    upper = season.project.sites.create(name="Upper weir", kind="weir")
    again = [{"recaptured": True, "tag": "1"}, {"recaptured": True, "marks_seen": ["LLOP"], "count": 3}]
    one_day(season, site, fish=[{"tag": "1"}, {"mark_given": "LLOP", "count": 20}, *again])
    one_day(season, upper, fish=[{"mark_given": "RLOP", "count": 5}, *again], date="2016-07-04")
    assert run_of(season, site=site.name).result["counted"] == 21
    assert run_of(season, site=upper.name).result["counted"] == 5 + 1 + 3


@pytest.mark.parametrize("net", [False, True])
def test_a_fish_that_went_up_down_and_up_again_is_one_fish(season, site, net):
    one_day(season, site, fish=[{"tag": "1"}, {"tag": "2"}], counts=[{"count": 1, "kind": "passed_down"}])
    one_day(season, site, fish=[{"recaptured": True, "tag": tag} for tag in "12"], date="2016-07-04")
    assert run_of(season, net_of_downstream=net).result["counted"] == 2


def test_broodstock_come_off_whatever_the_purpose_of_the_visit_unless_it_was_marking(season, site):
    count(season, site, [100])
    for stage, fish in ((None, 7), ("recovery", 5), ("marking", 3)):
        seine(season, {"fate": "broodstock", "count": fish}, stage=stage)
    assert run_of(season).headline["removed"] == 12


def test_a_year_with_only_a_sample_is_not_compared(project, season, site):
    one_day(
        create_season(project, 2015, "weir", "coho"), site, fish=[{}], date="2015-07-03", status="partial"
    )
    count(season, site, [100])
    assert run_of(season).result["earlier"] == []


def test_another_species_counts_do_not_make_this_ones_run_zero(season, site):
    one_day(season, site, counts=[{"count": 700, "species": "sockeye"}])
    run = run_of(season)
    assert (run.headline["estimate"], run.headline["is_abundance"]) == (None, False)
    assert "species_not_counted" in warning_codes(run)
    one_day(season, site, counts=[{"count": 0}], date="2016-07-04")
    assert run_of(season).headline["estimate"] == 0


@pytest.mark.parametrize(("days", "warns"), [([100, 0, 0, 100], True), ([0, 100, 0, 3, 0], False)])
def test_a_day_with_no_line_between_busy_days_is_pointed_out(season, site, days, warns):
    count(season, site, days)
    assert ("zero_between_counts" in warning_codes(run_of(season))) == warns


@pytest.mark.parametrize(
    ("days", "doubted"),
    [
        ([5, 40, 300, 0, 0, 0], "after"),
        ([0, 0, 0, 300, 40, 5], "before"),
        ([0, 0, 0, 5, 300, 20, 0, 0, 0], None),
    ],
)
def test_counts_that_start_or_stop_at_their_height_are_pointed_out(season, site, days, doubted):
    count(season, site, days)
    said = [each["message"] for each in run_of(season).warnings if each["code"] == "zero_beyond_counts"]
    assert [f"there are none {doubted} " in message for message in said] == ([True] if doubted else [])


def test_a_flood_at_the_peak_is_warned_of_and_the_share_filled_stands_beside_the_total(season, site):
    lines = (Path(__file__).parents[1] / "estimation/seasons/flood-at-the-peak.csv").read_text().split()[1:]
    count(season, site, [int(fish) if (fish := line.split(",")[1]) else "not_counted" for line in lines])
    run = run_of(season)
    assert (run.headline["estimate"], warning_codes(run)) == (18_957, ["gap_at_peak"])
    assert run.headline["note"] == "28% of the total is estimated." and "of which 28% is estimated" in prose(
        run
    )
