import datetime

import pytest
from pytest import approx

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed, drawn_charts, prose, rows, warning_codes
from weirlog.demo.published import published_rows
from weirlog.projects.models import Season
from weirlog.projects.services import create_season
from weirlog.records.reading import live_records


@pytest.fixture
def season(project):
    return create_season(project, 2020, "surveys", "coho")


def survey(season, date, reach="Upper", not_surveyed=None, **counts):
    place, _ = season.project.reaches.get_or_create(name=reach)
    sheet = enter(season, "spawner_survey", date=date, reach=place.id, not_surveyed=not_surveyed)
    enter(season, "survey_count", spawner_survey=sheet.id, species="coho", **counts)


def known_year(project, year, **totals):
    season = create_season(project, year, "surveys", "coho")
    for quantity, value in totals.items():
        enter(season, "season_summary", species="coho", quantity=quantity, value=value, source="A report")
    return season


def test_the_lost_river_demo_has_an_expansion_factor_of_3_7_and_its_radio_fates(load_demo):
    load_demo(("lost-river",))
    season = Season.objects.get(project__slug="lost-river")
    run = analysed(season, "surveys").shown_run
    assert (run.headline["label"], run.headline["estimate"]) == (
        "Expansion factor",
        approx(3.703, abs=0.0005),
    )
    assert "6,396 fish, on 1 Oct" in prose(run)
    periods = rows(analysed(season, "radio").shown_run, "fates-by-period")
    assert [row[1:3] for row in periods] == [[19, 12], [18, 14], [14, 12]]


def test_the_coquille_demo_has_the_nine_published_cvs(load_demo):
    load_demo(("coquille",))
    run = analysed(Season.objects.get(project__slug="coquille", year=2002), "surveys").shown_run
    published = published_rows("coquille", "standard-survey-indices")
    cvs = [float(row["published_cv_of_expansion_percent"]) / 100 for row in published]
    assert [row[3] for row in rows(run, "expansion-cvs")] == approx(cvs, abs=0.0001)
    assert "cv-chart" in drawn_charts(run)


def test_a_single_survey_and_no_earlier_years_each_give_a_warning(season):
    survey(season, "2020-10-01", live=40)
    survey(season, "2020-10-08", not_surveyed="Flood", live=0)
    run = analysed(season, "surveys").shown_run
    assert (run.headline["estimate"], run.headline["is_abundance"]) == (40, False)
    assert warning_codes(run) == ["no_calibration_years", "single_survey"]
    assert rows(run, "not-surveyed") == [["2020-10-08", "Upper", "Flood"]]


def test_a_stream_life_gives_an_escapement_and_reach_lengths_give_indices(season):
    season.project.reaches.create(name="Upper", miles=2, design="random", stratum="tributary")
    for day, live in ((1, 0), (11, 100), (21, 0)):
        survey(season, f"2020-10-{day:02d}", live=live, dead=2)
        survey(season, f"2020-10-{day:02d}", "Lower", live=live // 2)
    run = analysed(season, "surveys", stream_life=10, efficiency=0.5).shown_run
    assert (run.headline["estimate"], run.headline["is_abundance"]) == (300, True)
    assert ["Random", "Tributary", "Live AUC per mile", 1, 50, None, None] in rows(run, "survey-indices")
    assert warning_codes(run) == ["unmeasured_reaches"]


def test_a_count_is_expanded_again_when_another_year_is_calibrated(project, season):
    survey(season, "2020-10-01", live=100)
    known_year(project, 2017, escapement=300, peak_count=100)
    assert analysed(season, "surveys").shown_run.headline["estimate"] == 300
    known_year(project, 2018, escapement=800, peak_count=200)
    known_year(project, 2021, escapement=250, peak_count=50)
    headline = analysed(season, "surveys").shown_run.headline
    assert (headline["estimate"], headline["se"]) == approx((400, 100 * (1 + 1 / 3) ** 0.5))
    assert headline["lower"] < 400 < headline["upper"]
    assert analysed(season, "surveys", left_out=["2021"]).shown_run.headline["estimate"] == 350


def test_a_season_under_way_calibrates_nothing(project, season):
    survey(season, "2020-10-01", live=100)
    known_year(project, 2017, escapement=300, peak_count=100)
    current = known_year(project, 2021, escapement=900, peak_count=100)
    current.end_date = current.today() + datetime.timedelta(days=5)
    current.save()
    run = analysed(season, "surveys").shown_run
    assert run.headline["estimate"] == 300


def test_a_wrong_date_in_one_year_fails_that_year_alone(project, season):
    survey(season, "2020-10-01", live=100)
    survey(season, "2011-10-06", live=100)
    other = known_year(project, 2017, escapement=300, peak_count=100)
    assert "more than one season" in analysed(season, "surveys").problem
    assert warning_codes(analysed(other, "surveys").shown_run) == ["year_left_out"]


def test_a_count_is_calibrated_against_the_fish_left_to_spawn(season, site):
    day = enter(season, "weir_day", date="2020-09-01", site=site.id)
    enter(season, "weir_count", weir_day=day.id, species="coho", count=500)
    visit = enter(season, "capture_event", date="2020-09-10")
    enter(season, "fish", capture_event=visit.id, species="coho", count=100, fate="broodstock")
    survey(season, "2020-10-01", live=100)
    assert analysed(season, "surveys").shown_run.headline["estimate"] == approx((500 - 100) / 100)


def test_counting_error_comes_from_repeated_surveys_or_the_settings(season):
    for day, live in ((1, 0), (11, 300), (21, 360), (21, 440), (31, 0)):
        survey(season, f"2020-10-{day:02}", live=live)
    weighed = (300**2 + 400**2 / 2) ** 0.5
    run = analysed(season, "surveys", stream_life=10).shown_run
    assert (run.headline["estimate"], run.headline["se"]) == approx((700, 80 / 2**0.5 / 400 * weighed))
    run = analysed(season, "surveys", stream_life=10, count_cv=0.2).shown_run
    assert run.headline["se"] == approx(0.2 * weighed) and "err independently" in prose(run)


def test_the_lines_of_one_survey_add_up_and_are_no_repeats(season):
    survey(season, "2020-10-01", live=30, dead=2)
    sheet = live_records(season, "spawner_survey").get()
    enter(season, "survey_count", spawner_survey=sheet.id, species="coho", live=10, redds=1)
    counts = analysed(season, "surveys").shown_run.result["counts"]
    assert [(row["live"], row["dead"], row["redds"]) for row in counts] == [(40, 2, 1)]
