import datetime
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from estimation import jolly_seber, schnabel, simulate_open_population
from tests.fixtures.projects import client_of, enter
from tests.fixtures.sections import analysed, drawn_charts, prose, rows, warning_codes
from weirlog.accounts.models import User
from weirlog.projects.models import Project
from weirlog.projects.services import create_season
from weirlog.records.services import Author, writing
from weirlog.studies.open_population.gather import season_histories
from weirlog.studies.surveys.report import across_years

KIND = "open_population"


@pytest.fixture
def season(project):
    return create_season(project, 2026, KIND, "coho")


def monday(week):
    return datetime.date(2026, 9, 7) + datetime.timedelta(weeks=week)


def sample(season, *weeks):
    """Each argument is the fish lines of one week's capture event."""
    with writing(season, Author(None, "desk")) as writer:
        for week, lines in enumerate(weeks):
            event = writer.create("capture_event", {"date": monday(week)})
            for line in lines:
                writer.create("fish", {"capture_event": event.id, "species": "coho", **line})


def histories(season):
    found = season_histories(season)
    codes = [(fish.tag, "".join(map(str, fish.codes))) for fish in found.fish]
    return codes, [warning.code for warning in found.warnings]


@pytest.fixture
def simulated(season):
    study = simulate_open_population(240, arrival=[1, 4, 3, 2, 0], survival=0.7, catchability=0.6, rng=3)
    fish = [{"tag": f"{i:04d}", "sex": "FM"[i % 2], "length": 300 + i} for i in range(len(study.histories))]
    sample(season, *([f for f, code in zip(fish, week, strict=True) if code] for week in study.histories.T))
    return study.histories


def test_the_steep_creek_demo_gives_the_published_results_from_its_records(load_demo):
    load_demo(("steep-creek",))
    project = Project.objects.get(slug="steep-creek")
    season = project.seasons.first()
    run, surveys = analysed(season, KIND).shown_run, analysed(season, "surveys").shown_run
    assert (season.year, run.headline["estimate"]) == (1996, approx(477.4, abs=0.05))
    assert "344 different fish were caught 686 times" in prose(run)
    by_place = {row[0]: row[1] for row in rows(run, "marked-fraction-tests")}
    assert by_place["Place: Location 1 vs. Location 2"] == approx(13.03, abs=0.01)
    assert by_place["Gear: Dip net vs. Seine"] == approx(6.75, abs=0.01)
    assert [row[3:5] for row in rows(run, "catch-by-place")[4:8]] == [[16, 7], [27, 5], [7, 0], [45, 6]]
    assert len(drawn_charts(run)) == 6

    assert "a relative bias of −58%" in prose(surveys)
    peaks = {row[0]: row[1] for row in rows(surveys, "peak-counts")}
    assert (peaks["1980"], peaks["1996"], peaks["Max"]) == (147, 134, 612)
    assert "counts-and-abundance" in drawn_charts(surveys)
    expanded = analysed(project.seasons.get(year=1995), "surveys").shown_run.headline
    assert expanded["estimate"] == approx(409 * (952 / 200 + 477.36 / 134) / 2, abs=0.1)
    assert len(across_years(project, "coho")[-1].rows) == 17

    client = client_of(User.objects.get(username="viewer"))
    for page in ("open-population/", "open-population/?part=methods", "surveys/?part=appendices"):
        assert "477" in client.get(f"/p/steep-creek/1996/analysis/{page}").text


def test_a_fish_is_followed_through_a_retagging(season):
    lost = {"tag": "1", "recaptured": True, "tag_lost": True, "new_tag": "9"}
    sample(
        season, [{"tag": "1"}], [{"tag": "9", "recaptured": True}, lost], [{"tag": "9", "fate": "carcass"}]
    )
    assert histories(season) == ([("1", "112")], ["carcasses_counted"])


def test_a_lost_tag_of_unknown_number_is_matched_by_its_punches(season):
    first = [
        {"tag": tag, "mark_given": "LUOP", "length": mm} for tag, mm in (("1", 500), ("2", 640), ("3", 650))
    ]
    second = [{"tag": "4", "mark_given": "LLOP", "length": 650}]
    lost = {"tag_lost": True, "marks_seen": ["LUOP"], "new_tag": "9", "length": 650}
    sample(season, first, second, [lost], [{"tag": "9"}, {"tag": "3"}])
    expected = [("1", "1000"), ("2", "1011"), ("3", "1001"), ("4", "0100")]
    assert histories(season) == (expected, ["matched_by_marks"])


def test_colour_tells_apart_two_tags_of_one_number(season):
    red, blue = ({"tag": "1", "tag_colour": colour} for colour in ("red", "blue"))
    sample(season, [red, blue], [blue])
    assert histories(season) == ([("1", "10"), ("1", "11")], [])


def test_doubtful_records_are_each_warned_of(season):
    first = [{"tag": "1", "fate": "mortality"}, {"tag": "2"}, {"count": 3}, {"tag": "7", "recaptured": True}]
    sample(season, first[:1] + first[3:], [{"tag": "1"}, *first[1:3]], [{"tag": "2", "recaptured": False}])
    codes, warnings = histories(season)
    assert sorted(codes) == [("", "020"), ("1", "200"), ("2", "011"), ("7", "100")]
    assert set(warnings) == {
        "caught_after_death",
        "tag_given_twice",
        "unmatched_recaptures",
        "released_untagged",
    }


def test_the_options_reach_the_engine(season, simulated):
    def estimate(**options):
        return analysed(season, KIND, replicates=100, **options).shown_run.headline["estimate"]

    def expected(codes, **options):
        return approx(jolly_seber(codes, replicates=0, **options).estimate)

    pooled = simulated[:, [0, 1, 2, 4]].copy()
    pooled[:, 2] |= simulated[:, 3]
    assert estimate(pool="3-4", adjustment="sykes-botsford") == expected(pooled, adjustment="sykes-botsford")
    assert estimate(sex="F", min_length=320) == expected(simulated[20::2])
    assert not analysed(season, KIND).shown_run.headline["is_abundance"]
    assert estimate(model="schnabel") == approx(schnabel(simulated).estimate)
    run = analysed(season, KIND).shown_run
    assert [row[0] for row in rows(run, "closed-estimates")] == ["Schnabel", "Schumacher-Eschmeyer"]
    assert [row[1] for row in rows(run, "marked-fractions")] == ["Female", "Male"]


def test_an_occasion_with_no_catch_is_left_out_with_a_warning(season, simulated):
    enter(season, "capture_event", date=monday(5))
    enter(season, "capture_event", date=monday(6), opportunistic=True)
    run = analysed(season, KIND, replicates=100).shown_run
    assert warning_codes(run).count("no_recaptures") == 1
    assert run.headline["estimate"] == approx(jolly_seber(simulated, replicates=0).estimate)


def test_two_occasions_wait_for_a_third_and_a_misnumbered_one_is_an_error(season):
    sample(season, [{"tag": "1"}], [{"tag": "1"}])
    waiting = analysed(season, KIND)
    assert ("3 or more occasions" in waiting.problem, waiting.failed) == (True, False)
    enter(season, "capture_event", date=monday(2), occasion=3)
    assert "2026-09-07 has no occasion" in analysed(season, KIND).problem


def test_a_bad_pooling_is_refused_on_the_page(season, people):
    sample(season, [{"tag": "1"}])
    page = client_of(people.biologist).post(analysed(season, KIND).get_absolute_url(), {"pool": "4-3"})
    assert "ranges of occasions in rising order" in page.text


def test_fish_written_down_as_tag_lost_are_not_all_one_fish(season):
    lost = [{"tag": "TL", "sex": sex, "new_tag": tag} for sex, tag in (("F", "3"), ("M", "4"))]
    sample(season, [{"tag": "1", "sex": "F"}, {"tag": "2", "sex": "M"}], lost, [{"tag": "4"}])
    assert histories(season) == ([("1", "110"), ("2", "111")], ["matched_by_marks"])


def batches(new, again=0, **mark):
    return [{"count": new, **mark}, *([{"count": again, "recaptured": True}] if again else [])]


def test_schnabel_needs_only_batch_marks_and_counts(season):
    dead = {"count": 2, "marks_seen": ["LUOP"], "fate": "mortality"}
    seen_twice = {"count": 4, "repeat": True}
    tagged = [{"tag": "7"}, {"tag": "7"}]
    second = [*batches(40, 7, mark_given="LUOP"), dead, seen_twice, *tagged]
    sample(season, batches(50, mark_given="LUOP"), second, [*batches(35, 14), {"tag": "7"}])
    run = analysed(season, KIND, model="schnabel").shown_run
    assert run.headline["estimate"] == approx((50 * 50 + 50 * 89) / 25)
    counts = [row[2:6] for row in rows(run, "schnabel-summary")]
    assert counts == [[50, 0, 50, 0], [50, 9, 48, 50], [50, 15, 15, 89]]
    assert "given batch marks" in prose(run) and not run.warnings


def test_a_crew_that_only_counts_is_sent_to_schnabel_and_each_day_is_an_occasion(season):
    with writing(season, Author(None, "desk")) as writer:
        for day, lines in enumerate([batches(50), batches(41, 9), batches(35, 15)], 7):
            event = writer.create("capture_event", {"date": f"2026-09-0{day}"})
            for line in lines:
                writer.create("fish", {"capture_event": event.id, "species": "coho", **line})
    assert "choose Schnabel under Settings" in analysed(season, KIND).problem
    run = analysed(season, KIND, model="schnabel", pool="1-2").shown_run
    assert run.headline["estimate"] == approx(282)
    assert warning_codes(run) == ["marks_assumed", "not_pooled"]


def test_a_sparse_season_is_given_a_pooling_in_its_own_numbers_that_works(season):
    weeks = pd.read_csv(Path(__file__).parents[1] / "estimation/seasons/sparse-weeks.csv", index_col="tag")
    with writing(season, Author(None, "desk")) as writer:
        for week, caught in enumerate(weeks.T.to_numpy()):
            event = writer.create("capture_event", {"date": monday(week), "occasion": 36 + week})
            for tag in weeks.index[caught > 0]:
                writer.create("fish", {"capture_event": event.id, "species": "coho", "tag": str(tag)})
    proposal = analysed(season, KIND).problem.partition("“Pool occasions” to ")[2]
    run = analysed(season, KIND, pool=proposal, replicates=100).shown_run
    assert "weak_estimate" in warning_codes(run) and "no_recaptures" not in warning_codes(run)
    in_pairs = analysed(season, KIND, pool="36-37,38-39,40-41,42-43,44-45", replicates=100).shown_run
    assert in_pairs.headline["estimate"] == approx(258.5)
    assert in_pairs.warnings[-1]["message"].endswith(f"pool occasions {proposal}")
    assert "the pooling leaves 2" in analysed(season, KIND, pool="36-40,41-45").problem
