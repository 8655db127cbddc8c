"""Real files, and the totals that their agencies' own figures call for."""

import json
from statistics import fmean

import pytest

import estimation
from tests.imports.reading import rows_of, settled, unread_numbers
from tests.imports.storing import column, imported, stored, total
from tests.shared_files import shared_file
from weirlog.cli import main
from weirlog.imports.undoing import undo
from weirlog.records.errors import RecordError


def agency_file(name):
    return shared_file(f"agency-files/{name}").read_bytes()


def of_year(records, year):
    return [values for values in records if values["date"].startswith(str(year))]


@pytest.mark.slow
def test_situk(project):
    imported(project, "counts", agency_file("situk-weir-counts.csv"))
    counts = stored(project, "weir_count")
    assert total(counts) == 6_285_999
    assert total(counts, year=2018, species="sockeye", basis="counted") == 25_320
    assert total(counts, year=2018, species="sockeye", basis="calculated") == 1_384
    closed = {day["id"] for day in stored(project, "weir_day") if day["status"] == "not_operating"}
    assert [values["count"] for values in counts if values["weir_day"] in closed] == [None] * 26


def test_kogrukluk():
    counts = rows_of("counts", agency_file("kogrukluk-chinook-by-year.csv"))
    assert (total(of_year(counts, 2011)), total(of_year(counts, 2015))) == (6_049, 7_109)
    season = of_year(counts, 2011)
    run = estimation.passage([day["date"] for day in season], [day.get("count") for day in season])
    days = {day["date"]: day for day in run.to_dict()["days"]}
    assert [days[f"2011-07-{day}"]["filled"] for day in (12, 13, 16)] == [129, 115, 225]


def test_deshka():
    counts = rows_of("counts", agency_file("deshka-fish-count-export.json"))
    peak = max(counts, key=lambda values: values.get("count", 0))
    assert (total(counts, species="chinook"), peak["count"], peak["date"]) == (3_741, 504, "2023-06-23")
    assert sum("count" not in values for values in counts) == 1


def test_pitka():
    fish = rows_of("fish", agency_file("pitka-asl.csv"))
    assert (len(fish), sum(one["sex"] == "F" for one in fish)) == (1_124, 495)
    assert fmean(one["length"] for one in fish) == pytest.approx(706.73, abs=0.005)
    assert sum("x" not in one.get("age", "x") for one in of_year(fish, 2015)) == 195


def test_paxson():
    marking = settled("fish", agency_file("paxson-event-1.csv"))
    assert (len(marking.rows), len(set(marking.values("tag")))) == (2_092, 2_084)
    assert unread_numbers(marking) == [1, 4991]
    recovery = settled("fish", agency_file("paxson-event-2.csv"))
    assert len(recovery.rows) == 2_966
    assert (recovery.values("recaptured").count(True), recovery.values("tag_lost").count(True)) == (43, 16)
    assert "Fork Length Corrected (mm)" in recovery.unused_columns


def test_paxson_gives_the_agencys_estimate_under_the_agencys_rules():
    first, second = (rows_of("fish", agency_file(f"paxson-event-{event}.csv")) for event in (1, 2))
    when_tagged = {one["tag"]: one["length"] for one in first}
    lengths = [when_tagged.get(one.get("tag"), 5.52507 + 0.972783 * one["length"]) for one in second]
    recaptures = [length for length, one in zip(lengths, second, strict=True) if one["recaptured"]]
    counts = [
        [sum(345 <= length < 400 for length in sample), sum(length >= 400 for length in sample)]
        for sample in ([one["length"] for one in first], lengths, recaptures)
    ]
    assert counts == [[1360, 166], [1836, 348], [21, 20]]
    assert estimation.petersen(*counts).estimate == pytest.approx(116_416.88, abs=0.01)


@pytest.mark.parametrize(("year", "escapement"), [(2020, 46_697), (2021, 10_689), (2022, 74_753)])
def test_okanagan(year, escapement, capsys):
    path = str(shared_file("agency-files/okanagan-spawner-surveys.csv"))
    assert main(["estimate", "auc", path, "--stream-life", "11", "--year", str(year), "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["estimate"] == pytest.approx(escapement, abs=0.5)
    assert "Row 61 is dated 2011-10-06 but stands among dates of 2017" in printed.err


KNIGHTS_LANDING = {"catch": "trap-catch", "release": "trap-releases", "recapture": "trap-catch"}


def import_knights_landing(project, part):
    return imported(project, KNIGHTS_LANDING[part], agency_file(f"knights-landing-trap-{part}.csv"))


def test_knights_landing_catch_alone():
    catch = rows_of("trap-catch", agency_file("knights-landing-trap-catch.csv"))
    assert total(catch, species="chinook") == 17_200
    assert len({(values["site"], values["date"], values["time"]) for values in catch}) == 40
    assert {values["site"] for values in catch} == {"8.3", "8.4"}


@pytest.mark.slow
@pytest.mark.parametrize("order", [("catch", "release", "recapture"), ("recapture", "catch", "release")])
def test_knights_landing_counts_each_fish_once_in_any_order(project, order):
    uploads = [import_knights_landing(project, part) for part in order]
    catch = stored(project, "trap_catch")
    assert total(catch, species="chinook", kind="unmarked") == 17_181
    assert total(catch, kind="recaptured") == 32
    assert total(catch, kind="recaptured", release=None) == 14
    assert sum(column(project, "efficiency_release", "released")) == 5_571
    uncounted = {values["trap_check"] for values in catch if values["count"] is None}
    assert total([values for values in catch if values["trap_check"] in uncounted]) == 13
    import_knights_landing(project, "recapture")
    assert stored(project, "trap_catch") == catch
    with pytest.raises(RecordError, match="Undo those first"):
        undo(uploads[0], None)
