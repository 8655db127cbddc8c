"""Each ordinary file goes through `weirlog import` into a season, once, and on into its analysis."""

import pytest

from tests.imports.case_files import CASES, WATCHED
from tests.imports.storing import imported, stored
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.undoing import undo
from weirlog.jobs.work import work_now
from weirlog.studies.surveys.years import counts_by_season

NUMBERED = {case.number: case for case in CASES}


def sums(project, case):
    records = stored(project, LAYOUTS[case.layout].form.name)
    found = {}
    for wanted in case.holds:
        name, *tests = wanted.split()
        picked = (each for each in records if set(tests) <= {f"{key}={value}" for key, value in each.items()})
        found[wanted] = sum(each[name] or 0 for each in picked)
    return found


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_file_is_stored_whole_and_only_once(project, weirlog, monkeypatch, case):
    monkeypatch.setattr("weirlog.commands.import.open_installation", lambda demo: None)
    options = [word for key, answer in case.answers.items() for word in ("--answer", f"{key}={answer}")]
    for _ in range(2):
        status, _, errors = weirlog(f"import bear-creek {case.layout} --create", "", case.path, *options)
        assert status == 0, errors
        assert sums(project, case) == case.holds
    for upload in project.imports.order_by("-imported_at"):
        undo(upload, None)
    assert set(sums(project, case).values()) == {0}


def result_of(project, kind):
    work_now()
    return project.seasons.get(year=2025).analyses.get(kind=kind).latest_run


def bring(project, number, answers=None, layout=None):
    case = NUMBERED[number]
    imported(project, layout or case.layout, case.path.read_bytes(), answers or case.answers)


def test_split_lines_add_up_in_the_run_and_raise_no_flag(project):
    bring(project, 21)
    assert result_of(project, "passage").headline["estimate"] == 77
    assert not project.seasons.get().flags.exists()


@pytest.mark.parametrize(("answers", "passage"), [(WATCHED, 10), ({"empty-days": "missed"}, 14)])
def test_days_with_no_row_are_zeros_only_if_they_were_watched(project, answers, passage):
    bring(project, 12, answers)
    assert result_of(project, "passage").headline["estimate"] == pytest.approx(passage)


def test_the_redds_of_a_survey_add_up(project):
    bring(project, 7)
    (counts,) = counts_by_season(project.seasons.get(), "coho").values()
    assert (len(counts), sum(count.redds for count in counts)) == (len(stored(project, "spawner_survey")), 7)


def test_a_file_of_releases_and_catch_counts_its_recaptures_once(project):
    bring(project, 24)
    bring(project, 24, layout="trap-catch")
    releases = result_of(project, "trap").result["releases"]
    assert [(each["released"], each["recaptured"]) for each in releases] == [(300, 27), (150, 18)]
