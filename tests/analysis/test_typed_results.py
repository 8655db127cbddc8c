import ast
import re
from pathlib import Path

import msgspec
import pytest

import weirlog
from tests.fixtures.sections import analysed
from tests.fixtures.studies import chapman, correct, enter_study
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
from weirlog.analysis.services import mark_final
from weirlog.analysis.stored import Result
from weirlog.analysis.upgrading import refresh_after_upgrade
from weirlog.jobs.work import work_now
from weirlog.reports.standing import staleness

SOURCE = Path(weirlog.__path__[0])
READERS = [
    *SOURCE.glob("studies/*/result.py"),
    *SOURCE.glob("studies/*/report.py"),
    *SOURCE.glob("studies/*/report/*.py"),
]


def renamed(content):
    return {"spawners" if name == "fish" else name: value for name, value in content.items()}


class Counted(Result):
    upgrades = (renamed,)

    spawners: int
    remark: str | None = None


def test_an_earlier_schema_is_upgraded_and_a_later_one_refused():
    assert Counted.from_json({"fish": 7}) == Counted(7)
    assert Counted(7).to_json() == {"spawners": 7, "schema_version": 2}
    assert Counted.from_json({"spawners": 7, "schema_version": 2}) == Counted(7)
    with pytest.raises(msgspec.ValidationError, match="later release"):
        Counted.from_json({"spawners": 7, "schema_version": 3})


def test_a_result_that_could_not_be_read_back_is_not_stored():
    with pytest.raises(msgspec.ValidationError, match="spawners"):
        Counted(None).to_json()


def test_every_kind_has_a_typed_result():
    assert all(issubclass(kind.result_type, Result) for kind in kinds().values())


def test_results_and_their_readers_do_not_escape_the_type_checker():
    assert len(READERS) > 2 * len(kinds())
    for path in READERS:
        text = path.read_text(encoding="utf-8")
        names = {getattr(node, "id", getattr(node, "attr", "")) for node in ast.walk(ast.parse(text))}
        assert not names & {"Any", "Json", "Values", "cast", "getattr", "vars"}, path
        assert "type: ignore" not in text, path


def test_no_code_reads_a_stored_run_by_key():
    by_key = re.compile(r"run\.(result|headline|warnings|inputs)(\[|\.get\()|run\.options\[")
    assert [path for path in SOURCE.rglob("*.py") if by_key.search(path.read_text(encoding="utf-8"))] == []


def as_if_by_an_earlier_release(season):
    Run.objects.filter(analysis__season=season).update(engine_version="1.0.0", digest="earlier")


def test_an_upgrade_computes_an_earlier_releases_numbers_again(season):
    enter_study(season)
    as_if_by_an_earlier_release(season)
    Run.objects.update(headline={"label": "Wrong", "estimate": 1})
    refresh_after_upgrade()
    assert analysed(season, "two_event").shown_run.headline["estimate"] == chapman(199, 149, 29)
    refresh_after_upgrade()
    assert not season.project.jobs.filter(state="queued").exists()


def test_a_final_run_is_called_stale_after_an_upgrade_only_if_its_result_would_differ(season, people):
    marked, *_ = enter_study(season)
    analysis = analysed(season, "two_event")
    mark_final(analysis, analysis.latest_run, people.biologist)
    work_now()
    as_if_by_an_earlier_release(season)

    def notices():
        work_now()
        return list(staleness(season, [Analysis.objects.get(id=analysis.id)]))

    refresh_after_upgrade()
    assert notices() == []
    correct(season, marked, count=99)
    assert "records, settings or Weirlog's rules have changed since. They now give 499." in notices()[0]


@pytest.mark.parametrize(
    ("strata", "differs"),
    [
        ([{"estimate": 441.7141350767232}], False),
        ([{"estimate": 441.7142}], True),
        ([{"estimate": None}], True),
        ([{}], True),
        ([], True),
    ],
)
def test_another_machines_last_digit_does_not_make_a_final_run_stale(strata, differs):
    final, latest = Run(digest="a", engine_version="1.0.0"), Run(digest="b", engine_version="1.1.0")
    final.result, latest.result = {"strata": [{"estimate": 441.7141350767233}]}, {"strata": strata}
    assert Analysis(final_run=final, latest_run=latest).has_moved_on == differs
