import pytest

from estimation import simulate_two_event
from estimation.results import plain
from tests.fixtures.projects import client_of, enter
from tests.fixtures.sections import analysed, drawn_charts, prose, rows, warning_codes
from tests.fixtures.studies import correct
from weirlog.analysis.models import Analysis
from weirlog.analysis.runs import repeat
from weirlog.records.services import Author, writing

PAGE = "/p/bear-creek/2026/analysis/two-event/"


def analysis_of(season, **options):
    return analysed(season, "two_event", **options)


def demo_run(slug, year):
    return Analysis.objects.get(season__project__slug=slug, season__year=year, kind="two_event").shown_run


def event(season, stage, date, *lines, **sheet):
    header = enter(season, "capture_event", stage=stage, date=date, **sheet)
    for line in lines:
        enter(season, "fish", capture_event=header.id, species="coho", **line)


@pytest.fixture
def study(season):
    """100 marked, 100 inspected and 20 recaptured, by batch marks."""
    event(season, "marking", "2026-08-01", {"count": 100, "mark_given": "LLOP"})
    event(season, "recovery", "2026-09-01", {"count": 80}, {"count": 20, "marks_seen": ["LLOP"]})
    return season


def test_the_lost_river_demo_gives_the_published_tables_from_its_records(load_demo):
    load_demo(("lost-river",))
    run = demo_run("lost-river", 2003)
    assert (run.result["recommended"], run.options["model"]) == ("by-sex", "recommended")
    assert run.headline["estimate"] == pytest.approx(23_685.2, abs=0.05)
    assert dict(run.headline["parts"]) == pytest.approx({"females": 14_675.5, "males": 9_009.7}, abs=0.05)
    assert run.headline["se"] == pytest.approx(10_950, rel=0.05)
    statistics = {round(test["statistic"], 2) for test in run.result["tests"]}
    assert statistics >= {5.96, 4.42, 4.32, 9.11, 1.12, 5.32, 2.14, 2.01}
    assert [row[2] for row in rows(run, "radio-fates")] == [38, 6, 5, 2]
    assert [row[1:4] for row in rows(run, "marks-stayed")] == [[157, 19, 12], [470, 18, 14], [171, 14, 12]]
    assert rows(run, "who-counts") == [["Handled", 798, 672], ["Left out: opportunistic sample", 0, 5]]
    assert [row[2] for row in rows(run, "inspected-by-day")] == [87, 84, 119, 81, 96, 58, 142]
    assert rows(run, "marked-by-day")[10][::5] == ["2003-09-15", 560]
    assert any("603 of 798" in warning["message"] for warning in run.warnings)
    assert "short of the goal of ±30%" in prose(run)
    assert run.result["over_season"][-1]["estimate"] == pytest.approx(23_685.2, abs=0.05)
    assert "bootstrap-distribution" in drawn_charts(run)
    assert plain(repeat(run).result) == run.result


def test_the_coquille_demo_keeps_the_authors_pooled_estimates(load_demo):
    load_demo(("coquille",))
    first, second = demo_run("coquille", 2001), demo_run("coquille", 2002)
    assert [row[1] for row in rows(first, "models")] == pytest.approx(
        [12_511.6, 12_331.1, 11_329.6, 11_320.5], abs=0.05
    )
    assert [row[1] for row in rows(second, "models")] == pytest.approx(
        [13_674.9, 13_520.8, 12_185.2, 12_360.6], abs=0.05
    )
    assert [round(run.headline["estimate"]) for run in (first, second)] == [12_512, 13_675]
    assert [run.headline["se"] for run in (first, second)] == pytest.approx([1_661, 958], rel=0.03)
    assert "meets the goal" in prose(second) and "short of the goal" in prose(first)
    age_4_by_carcasses = next(row for row in rows(first, "ages-event-2") if row[:2] == ["All", "4"])
    assert (age_4_by_carcasses[2], round(age_4_by_carcasses[5])) == (704, 8_997)
    (from_event_1,) = [each for each in first.result["summary_compositions"] if each["allowed"]]
    age_4 = next(group for group in from_event_1["composition"]["by_age"] if group["age"] == "4")
    assert (age_4["fish"], age_4["se_fish"]) == pytest.approx((7_618, 1_031), rel=0.01)


def test_a_simulated_season_entered_as_records_reaches_darroch_and_every_chart_compiles(season, site):
    fish = simulate_two_event(3000, marking_rate=0.3, inspection_rate=0.3, poor_mixing=4, rng=1).fish
    with writing(season, Author(None, "desk")) as writer:
        for (number, date), lines in fish.groupby(["event", "date"]):
            stage = "marking" if number == 1 else "recovery"
            sheet = writer.create("capture_event", {"date": str(date.date()), "stage": stage})
            for line in lines.itertuples():
                mark = {"mark_given": line.mark} if number == 1 else {"marks_seen": line.mark.split()}
                measured = {"tag": line.tag, "sex": line.sex, "length": line.length}
                writer.create("fish", {"capture_event": sheet.id, "species": "coho", **mark, **measured})
    run = analysis_of(season).shown_run
    assert run.result["chosen"] == "darroch-by-time"
    assert run.headline["lower"] < 3000 < run.headline["upper"]
    assert "Darroch 1961" in prose(run)
    assert drawn_charts(run) >= {
        "estimate-over-season",
        "model-intervals",
        "catch-by-day",
        "cumulative-lengths-1",
    }


def test_weir_fish_are_event_1_and_broodstock_come_off_the_estimate(season, weir_day):
    enter(season, "fish", weir_day=weir_day.id, species="coho", count=100, mark_given="LLOP")
    enter(season, "fish", weir_day=weir_day.id, species="coho", adipose_clipped=True, fate="sacrificed")
    enter(season, "fish", weir_day=weir_day.id, species="sockeye", count=40)
    recaptures = {"count": 20, "marks_seen": ["LLOP"]}
    event(season, "recovery", "2026-09-01", {"count": 50}, {"count": 30, "fate": "broodstock"}, recaptures)
    run = analysis_of(season, other_removals=5).shown_run
    assert (run.result["estimate"], run.result["spawners"]) == pytest.approx((484.762, 449.762), abs=0.001)
    assert "450 spawners, after 5 otherwise removed and 30 taken for broodstock" in prose(run)


@pytest.fixture
def weir_above(season, weir_day):
    """100 marked below a weir, which samples 20 marked and 10 unmarked fish, and tallies 70 more."""
    event(season, "marking", "2026-07-01", {"count": 100, "mark_given": "LLOP"})
    here = {"weir_day": weir_day.id, "species": "coho"}
    enter(season, "fish", **here, count=20, recaptured=True, marks_seen=["LLOP"])
    enter(season, "fish", **here, count=10, recaptured=False)
    enter(season, "fish", **here, count=3, fate="carcass")
    enter(season, "weir_count", **here, count=70)
    enter(season, "weir_count", **here, count=500, basis="estimated")
    enter(season, "weir_count", **here, count=9, maturity="kelt")
    enter(season, "weir_count", **here, count=4, kind="removed")
    return weir_day


def samples_of(run):
    return tuple(run.result["account"][name] for name in ("marked", "inspected", "recaptured"))


def test_a_weir_is_event_2_only_by_choice_and_says_what_it_leaves_out(season, site, weir_above):
    assert "choose a weir for event 2" in analysis_of(season).problem
    run = analysis_of(season, recovery_weir=site.name).shown_run
    assert samples_of(run) == (100, 30, 20)
    assert "tallies_not_inspected" in warning_codes(run)

    run = analysis_of(season, recovery_weir="*", tallies_inspected=True).shown_run
    assert (run.result["estimate"], run.result["spawners"]) == pytest.approx((484.762, 480.762), abs=0.001)
    assert not {"tallies_not_inspected", "inspected_twice"} & set(warning_codes(run))
    assert "no weir days at Falls" in analysis_of(season, recovery_weir="Falls").problem


def test_a_weirs_sampled_fish_are_inspected_once_where_its_counts_include_them(season, weir_above):
    correct(season, weir_above, counts_include_sampled=True)
    event(season, "recovery", "2026-09-01", {"count": 5})
    run = analysis_of(season, recovery_weir="*", tallies_inspected=True).shown_run
    assert samples_of(run) == (100, 75, 20)
    assert "inspected_twice" in warning_codes(run)


def test_one_weir_marks_and_another_recaptures(season, weir_day):
    upper = season.project.sites.create(name="Upper weir", kind="weir")
    above = enter(season, "weir_day", site=upper.id, date="2026-09-01")
    enter(season, "fish", weir_day=weir_day.id, species="coho", count=100, mark_given="LLOP")
    enter(season, "fish", weir_day=above.id, species="coho", count=20, marks_seen=["LLOP"])
    enter(season, "fish", weir_day=above.id, species="coho", count=80)
    assert samples_of(analysis_of(season, recovery_weir="Upper weir").shown_run) == (100, 100, 20)


def test_a_fish_bearing_event_2s_own_clip_is_not_inspected_twice(study):
    event(study, "recovery", "2026-09-02", {"mark_given": "DORSAL"})
    event(study, "recovery", "2026-09-03", {"recaptured": True, "marks_seen": ["DORSAL"]})
    event(study, "recovery", "2026-09-03", {"recaptured": True, "marks_seen": ["LLOP", "DORSAL"]})
    account = analysis_of(study).shown_run.result["account"]
    assert (account["inspected"], account["recaptured"]) == (101, 20)


def test_the_biologist_maps_radio_fates(study):
    for code, fate in enumerate(["stayed", "stayed", "never_located", "left", None]):
        enter(
            study, "radio_tag", date="2026-08-01", frequency="150", code=str(code), species="coho", fate=fate
        )
    run = analysis_of(study).shown_run
    assert run.headline["estimate"] == pytest.approx(51 * 101 / 21 - 1)
    assert "radio_fates_pending" in {warning["code"] for warning in run.warnings}
    assert analysis_of(study, fate_never_located="censored").shown_run.result["stayed"]["estimate"] == 2 / 3
    assert analysis_of(study, radio_correction=False).shown_run.result["stayed"] is None


def test_fish_on_an_event_with_no_purpose_are_not_dropped_silently(study):
    event(study, None, "2026-09-02", {"count": 12})
    assert any("12 fish are left out" in each["message"] for each in analysis_of(study).shown_run.warnings)


def test_an_unusable_age_summary_does_not_cost_the_estimate(study):
    figure = {"quantity": "age_sex", "stage": "marking", "age": "4", "value": 0, "source": "Old notes"}
    enter(study, "season_summary", species="coho", **figure)
    run = analysis_of(study).shown_run
    assert (round(run.headline["estimate"]), "no_composition" in warning_codes(run)) == (485, True)


def test_a_season_waits_for_each_event_and_survives_no_recaptures(season):
    assert "No fish have been marked" in analysis_of(season, alpha=0.2).problem
    event(season, "marking", "2026-08-01", {"count": 100})
    waiting = analysis_of(season)
    assert ("No fish have been inspected" in waiting.problem, waiting.failed) == (True, False)
    event(season, "recovery", "2026-09-01", {"count": 50})
    run = analysis_of(season).shown_run
    assert (run.headline["upper"], "progress towards the goal" in prose(run)) == (None, True)


def test_impossible_records_fail_the_run_and_leave_the_last_good_one(study):
    good = analysis_of(study).shown_run
    event(study, "recovery", "2026-09-02", {"count": 90, "recaptured": True})
    analysis = analysis_of(study)
    assert (analysis.failed, analysis.shown_run) == (True, good)
    assert "110 recaptures is more than the 100 fish marked" in analysis.problem


def test_settings_are_checked_saved_and_shown_again(study, people):
    analysis_of(study)
    client = client_of(people.biologist)
    form = client.get(PAGE).context["settings"]
    shown = {
        field.name: field.value()
        for field in form
        if field.value() not in (None, False) or field.value() == 0
    }
    faults = (
        client.post(PAGE, shown | {"length_breaks": "600, big", "conversions": "MEPS 1"})
        .context["settings"]
        .errors
    )
    assert set(faults) == {"length_breaks", "conversions"}
    client.post(PAGE, shown | {"length_breaks": "600, 750", "reason": "Age classes"})
    assert analysis_of(study).options == {"length_breaks": [600, 750]}
    assert 'value="600, 750"' in client.get(PAGE).text
