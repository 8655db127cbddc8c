"""Simulated seasons of ordinary crews, by command and through import. The samples are simulated too."""

import csv
import io
from pathlib import Path

import pytest

from tests.estimation.published_two_event import batches
from tests.estimation.test_crew_practice import double_tagged, misread_at_the_weir, seined_twice
from tests.fixtures.projects import client_of
from tests.fixtures.sections import prose, rows
from tests.rules.doors import as_csv, by_command, by_import, new_season, run_of
from tests.shared_files import shared_file
from weirlog.analysis.runs import repeat
from weirlog.records.checks.tags import story_findings
from weirlog.records.handlings import stories_of
from weirlog.records.reading import live_records
from weirlog.studies.two_event.report import abundance

SAMPLES = Path(__file__).with_name("samples")


def dated(lines):
    return as_csv([{**line, "date": f"2026-0{7 + int(line['event'])}-01"} for line in lines])


def imported_run(lines, *, answer=None, **options):
    season = new_season("two_event")
    season.unmarked_get_mark = answer
    season.save()
    return run_of(by_import(season, "fish", dated(lines)), "two_event", replicates=100, **options)


def figures(result):
    return {name: result[name] for name in ("estimate", "lower", "upper")} | {
        "females": result["females"]["estimate"]
    }


@pytest.mark.parametrize(
    ("name", "stated", "code"),
    [
        ("sexed-subsample", {"females": 1591}, None),
        ("sex-misread", {"females": 1483}, "sex_misread"),
        ("untagged-repeats", {"estimate": 955.5}, "unmarked_repeats"),
        ("lengths-shift", {"estimate": 3143, "lower": 2596, "upper": 3980}, "length_shift"),
    ],
)
def test_each_season_gives_its_remedys_answer_by_both_doors(db, tmp_path, name, stated, code):
    content = (SAMPLES / f"{name}.csv").read_text(encoding="utf-8")
    run = imported_run(csv.DictReader(io.StringIO(content)))
    for result in (by_command(tmp_path, "two-event", content), run.result):
        assert {key: figures(result)[key] for key in stated} == pytest.approx(stated, abs=0.5)
        found = {each["code"] for each in result["warnings"]} - {"missing_sex", "missing_length"}
        assert found == {code} - {None}
    assert f"The run had {run.result['females']['estimate']:,.0f} females" in prose(run)
    assert "if 5% were" in prose(run)
    assert ("Bailey 1951" in prose(run)) == (code == "unmarked_repeats")


def test_the_set_ups_answer_overrides_what_the_records_suggest(db, tmp_path):
    bailey, chapman = 100 * 126 / 51, 101 * 116 / 41 - 1
    run = imported_run(seined_twice(), answer=True)
    assert (run.result["estimate"], repeat(run).result["estimate"]) == pytest.approx((chapman, chapman))
    clipped = seined_twice(mark_given="DORSAL")
    clipped[0]["marks_seen"] = "AD"
    for lines, flags, expected in (
        (seined_twice(), ["--unmarked-get-mark", "yes"], chapman),
        (clipped, [], chapman),
        (clipped, ["--unmarked-get-mark", "no"], bailey),
    ):
        assert by_command(tmp_path, "two-event", dated(lines), *flags)["estimate"] == pytest.approx(expected)


def test_a_new_season_is_asked_about_unmarked_fish(project, people):
    admin, new = client_of(people.admin), f"{project.get_absolute_url()}seasons/new/"
    assert "Do unmarked fish get a mark" in admin.get(new).text
    for year, kind, answer in (
        (2030, "two_event", ""),
        (2031, "surveys", "True"),
        (2032, "two_event", "False"),
    ):
        admin.post(new, {"kind": kind, "year": year, "species": "coho", "unmarked_get_mark": answer})
    assert [season.unmarked_get_mark for season in project.seasons.filter(year__gt=2029)] == [
        False,
        None,
        None,
    ]
    for page in (new, f"{project.get_absolute_url()}2032/setup/"):
        assert '<option value="False" selected>No, they go back' in admin.get(page).text


def test_double_tags_correct_a_season_and_a_file_alike(db, tmp_path):
    run = imported_run(double_tagged())
    assert run.headline["estimate"] == run.result["over_season"][-1]["estimate"] == pytest.approx(2000)
    assert rows(run, "abundance")[0][1:3] == pytest.approx([600, 544])
    assert "Seber and Felton 1981" in prose(run)
    stories = stories_of(run.season, live_records(run.season, "fish"))
    assert (len(stories), [each for story in stories for each in story_findings(story, [])]) == (600, [])
    content = dated(double_tagged()).replace("second_tag", "Tag 2")
    assert by_command(tmp_path, "two-event", content)["estimate"] == pytest.approx(2000)


@pytest.mark.parametrize("column", ["condition", "maturity"])
def test_bright_fish_left_unsexed_are_found_in_either_column(tmp_path, column):
    lines = [row | {column: "ripe"} for sex in "FM" for row in batches(100, 100, 20, sex=sex)]
    lines.append({"event": 1, "count": 60, column: "bright"})
    result = by_command(tmp_path, "two-event", as_csv(lines))
    assert "unsexed_differ" in {each["code"] for each in result["warnings"]}


def test_the_settings_choose_the_reading_of_sex_and_huggins(db):
    run = imported_run(misread_at_the_weir(0.5), sex_from_event="1", model="huggins", covariates="none")
    assert (run.headline["estimate"], run.result["females"]["estimate"]) == pytest.approx((2000, 1250))
    assert "Huggins 1989" in prose(run)
    assert rows(run, "models")[-1][0] == "Huggins (no covariate)"


@pytest.mark.parametrize(
    ("flags", "expected", "se"),
    [
        ([], 49_535.5, 3628.6),
        (["--covariates", "sex"], 49_382.3, 3616.4),
        (["--covariates", "length,length-squared"], 59_207.5, 9364.2),
    ],
)
def test_huggins_by_command_matches_the_mille_lacs_pike(tmp_path, flags, expected, se):
    content = shared_file("peers/more-models/huggins-mille-lacs-pike.csv").read_text(encoding="utf-8")
    result = by_command(tmp_path, "two-event", content, "--model", "huggins", *flags)
    assert (result["estimate"], result["se"]) == (
        pytest.approx(expected, rel=0.001),
        pytest.approx(se, rel=0.02),
    )


@pytest.mark.parametrize(("event", "females"), [("1", 0.5), ("2", 0.75)])
def test_the_command_takes_the_event_for_composition(tmp_path, event, females):
    lines = [*batches(100, 150, 30, sex="F"), *batches(100, 50, 10, sex="M")]
    result = by_command(tmp_path, "two-event", as_csv(lines), "--composition-events", event)
    assert result["females"]["estimate"] == pytest.approx(females * result["estimate"])


def test_reallocated_counts_and_estimated_shares_say_what_they_are(db):
    run = imported_run(misread_at_the_weir(0.25), model="by-sex")
    table = next(block for block in abundance.results(run) if getattr(block, "title", "") == "Abundance")
    assert any("only event 1 sexed were reallocated" in note for note in table.notes)
    tile = run_of(run.season, "composition").headline
    assert (tile["label"], tile["note"]) == ("Fish sexed", "An estimated 50% of the run were female.")
