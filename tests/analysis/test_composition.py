import pytest
import vl_convert

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed, drawn_charts, prose, rows, warning_codes
from weirlog.projects.services import create_season
from weirlog.reports.charts import full_spec
from weirlog.studies.composition.report import across_years


@pytest.fixture
def season(project):
    return create_season(project, 2016, "weir", "coho")


def sample(season, form, *lines, **sheet):
    header = enter(season, form, **sheet)
    for line in lines:
        enter(season, "fish", **{form: header.id, "species": "coho", **line})
    return header


def weir_day(season, site, date, passed, *lines):
    header = sample(season, "weir_day", *lines, date=date, site=site.id, counts_include_sampled=True)
    enter(season, "weir_count", weir_day=header.id, species="coho", count=passed)


def summary(season, quantity, value, **details):
    enter(
        season, "season_summary", species="coho", quantity=quantity, value=value, source="A report", **details
    )


def run_of(season, **options):
    analysis = analysed(season, "composition", **options)
    assert analysis.problem == ""
    return analysis.shown_run


def ages(run):
    return {group["age"]: group["proportion"] for group in run.result["by_age"]}


@pytest.fixture
def two_weeks(season, site):
    """A Saturday with 900 fish, nearly all young, and a Sunday with 100, nearly all old."""
    young, old = {"age": "1.1", "sex": "M", "length": 560}, {"age": "2.1", "sex": "F", "length": 640}
    weir_day(season, site, "2016-07-02", 900, young | {"count": 45}, old | {"count": 5})
    weir_day(season, site, "2016-07-03", 100, young | {"count": 5}, old | {"count": 45})
    return season


def test_weir_samples_are_weighted_by_each_periods_passage(two_weeks):
    run = run_of(two_weeks)
    assert ages(run) == pytest.approx({"1.1": 0.82, "2.1": 0.18})
    assert rows(run, "age-sex-length")[0][:5] == ["Female", "2.1", "2012", 50, pytest.approx(0.18)]
    assert [row[2] for row in rows(run, "composition-periods")] == [900, 100]
    assert "or 820 fish" in prose(run)
    assert drawn_charts(run) == {"age-sex", "length-composition"}


@pytest.mark.parametrize("options", [{"least_per_period": 60}, {"source": "pooled"}])
def test_thin_periods_are_joined_and_samples_can_be_pooled(two_weeks, options):
    assert ages(run_of(two_weeks, **options)) == pytest.approx({"1.1": 0.5, "2.1": 0.5})


def test_a_weir_that_samples_every_fish_can_also_have_mortalities(season, site):
    weir_day(season, site, "2016-07-02", 20, {"sex": "F", "count": 20}, {"sex": "M", "fate": "mortality"})
    assert rows(run_of(season), "sex-length") == [["Female", 20, 1, 0, 20, 0]]


def test_each_fish_counts_once_and_lengths_are_of_one_type(season):
    measured = {"sex": "F", "length": 600, "count": 10}
    others = [{"sex": "M", "length": 700, "length_type": "FL"}, {"sex": "M", "recaptured": True}]
    sample(season, "capture_event", measured, *others, date="2016-08-01")
    sample(season, "capture_event", {"sex": "M"}, date="2016-08-01", opportunistic=True)
    run = run_of(season)
    assert [(group["n"], group["mean_length"]) for group in run.result["by_sex"]] == [(10, 600), (1, None)]
    assert warning_codes(run) == ["other_length_type"]
    assert "90.9% (SE 9.1%) of the sample" in prose(run)


def test_summaries_give_mean_lengths_without_a_standard_error(season):
    summary(season, "age_sex", 34, sex="F", age="1.1", mean_length=612)
    summary(season, "age_sex", 74, sex="M", age="1.1", mean_length=574)
    summary(season, "escapement", 477, se=37)
    run = run_of(season)
    age = run.result["by_age"][0]
    assert (age["mean_length"], age["se_length"]) == (pytest.approx((34 * 612 + 74 * 574) / 108), None)
    assert (age["fish"], age["se_fish"]) == pytest.approx((477, 37))
    assert "season's totals" in prose(run)
    assert drawn_charts(run) == {"age-sex"}


def test_a_mark_recapture_study_gives_its_own_composition(project):
    season = create_season(project, 2017, "two_event", "coho")
    marked = [{"sex": sex, "count": 50, "mark_given": "LLOP"} for sex in "FM"]
    seen = [
        {"sex": sex, **line} for sex in "FM" for line in ({"count": 40}, {"count": 10, "recaptured": True})
    ]
    sample(season, "capture_event", *marked, date="2017-08-01", stage="marking")
    sample(season, "capture_event", *seen, date="2017-09-01", stage="recovery")
    run = run_of(season)
    assert [group["fish"] for group in run.result["by_sex"]] == pytest.approx([484.762 / 2] * 2, abs=0.01)
    assert "both events" in prose(run)


def test_asking_for_samples_that_do_not_exist_says_so(two_weeks):
    assert "No fish of the chosen samples" in analysed(two_weeks, "composition", source="summaries").problem


@pytest.mark.server
def test_ages_across_years(project, two_weeks):
    summary(create_season(project, 2015, "weir", "coho"), "age_sex", 40, age="1.1")
    run_of(two_weeks)
    (chart,) = across_years(project, "coho")
    assert [(row["year"], row["age"]) for row in chart.rows] == [
        ("2015", "1.1"),
        ("2016", "1.1"),
        ("2016", "2.1"),
    ]
    assert "<svg" in vl_convert.vegalite_to_svg(full_spec(chart, width=600))


def fish_at_age(run):
    return {group["age"]: group["fish"] for group in run.result["by_age"]}


def test_a_carcass_survey_above_a_weir_does_not_displace_the_weirs_count(two_weeks):
    carcasses = {"age": "1.1", "sex": "F", "length": 600, "fate": "carcass", "count": 30}
    sample(two_weeks, "capture_event", carcasses, date="2016-09-20", stage="recovery")
    assert fish_at_age(run_of(two_weeks)) == pytest.approx({"1.1": 820, "2.1": 180})


def test_jacks_that_the_run_leaves_out_are_no_share_of_it(season, site):
    jacks = {"age": "1.0", "maturity": "jack", "count": 10}
    weir_day(season, site, "2016-07-02", 100, {"age": "1.1", "count": 10}, jacks)
    analysed(season, "passage", leave_out_jacks=True)
    assert fish_at_age(run_of(season, source="pooled")) == pytest.approx({"1.1": 100})


def test_an_adult_in_a_smolt_trap_is_not_measured_with_the_smolts(project, site):
    season = create_season(project, 2017, "smolt_trap", "coho")
    lines = {"length": 100, "count": 9}, {"length": 600, "maturity": "kelt"}
    sample(season, "trap_check", *lines, date="2017-05-20", site=site.id)
    assert run_of(season).headline["estimate"] == 100


def test_one_reachs_escapement_is_not_taken_for_the_run(season):
    summary(season, "escapement", 1000)
    summary(season, "escapement", 200, reach=season.project.reaches.create(name="North Fork").id)
    summary(season, "age_sex", 50, age="1.1")
    assert fish_at_age(run_of(season)) == pytest.approx({"1.1": 1000})
