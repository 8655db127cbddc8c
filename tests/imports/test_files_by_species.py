"""Several files of counts for one weir."""

import pytest

from tests.fixtures.projects import enter
from tests.imports.storing import column, imported, stored
from weirlog.imports.undoing import undo
from weirlog.records.models import Change
from weirlog.records.services import Author, writing
from weirlog.studies.passage.weir_days import weir_days

OPTIONS = {"leave_out_jacks": False, "net_of_downstream": False}


def counts(**by_species):
    rows = (f"2026-08-{day},{name},{n}\n" for name, days in by_species.items() for day, n in days.items())
    return "date,species,count\n" + "".join(rows)


COHO = counts(coho={20: 10, 22: 30})
CHUM = counts(chum={20: 1, 21: 2, 22: 3})


def daily(project, species):
    """As the passage analysis sees them, with None for a day not counted."""
    (days,) = weir_days([project.seasons.get()], species, OPTIONS)[2026].values()
    return {int(day["date"][-2:]): day["counted"] for day in days}


@pytest.mark.parametrize("files", [(COHO, CHUM), (CHUM, COHO)])
def test_a_day_missing_from_one_species_file_stays_missed(project, files):
    *_, last = (imported(project, "counts", file) for file in files)
    assert daily(project, "coho") == {20: 10, 21: None, 22: 30}
    assert daily(project, "chum") == {20: 1, 21: 2, 22: 3}
    assert "no row for 2026-08-21" in last.outcome["notes"][-1]
    changes = Change.objects.count()
    for file in files:
        imported(project, "counts", file)
    assert Change.objects.count() == changes


@pytest.mark.parametrize("undone", [(0, 1), (1, 0)])
@pytest.mark.parametrize("files", [(COHO, CHUM), (CHUM, COHO)])
def test_undoing_one_file_leaves_the_other_as_if_alone(project, files, undone):
    uploads = [imported(project, "counts", file) for file in files]
    undo(uploads[undone[0]], None)
    left = [10, 30] if files[undone[1]] == COHO else [1, 2, 3]
    assert (column(project, "weir_count", "count"), len(stored(project, "weir_day"))) == (left, len(left))
    undo(uploads[undone[1]], None)
    assert stored(project, "weir_day") == []


@pytest.mark.parametrize(("cell", "expected"), [(20, 20), ("", None)])
def test_a_missed_day_gives_way_to_a_later_row_until_that_is_undone(project, cell, expected):
    for file in (COHO, CHUM):
        imported(project, "counts", file)
    later = imported(project, "counts", counts(coho={21: cell}))
    assert (daily(project, "coho")[21], len(stored(project, "weir_count"))) == (expected, 6)
    undo(later, None)
    assert daily(project, "coho")[21] is None


@pytest.mark.parametrize("step", [1, -1])
def test_a_file_that_lists_only_the_species_that_came_keeps_its_zeros(project, step):
    for file in (counts(coho={20: 10, 22: 30}, pink={21: 4}), CHUM)[::step]:
        imported(project, "counts", file)
    assert daily(project, "coho") == {20: 10, 21: 0, 22: 30}


def test_a_week_in_which_a_species_never_came_is_zero_with_a_note(project):
    imported(project, "counts", counts(coho={20: 10}, pink={20: 1}))
    imported(project, "counts", counts(coho={22: 30}, pink={22: 1}))
    quiet = imported(project, "counts", counts(coho={21: 20}))
    assert daily(project, "pink") == {20: 1, 21: 0, 22: 1}
    assert "reads as zero on 2026-08-21" in quiet.outcome["notes"][-1]


@pytest.mark.parametrize("step", [1, -1])
def test_days_outside_a_species_file_are_zero_with_a_note(project, step):
    *_, last = (imported(project, "counts", file) for file in (counts(coho={21: 5}), CHUM)[::step])
    assert daily(project, "coho") == {20: 0, 21: 5, 22: 0}
    assert "reads as zero on 2026-08-20, 2026-08-22" in last.outcome["notes"][-1]


def test_a_day_that_the_crew_counted_in_full_keeps_its_zero(project, season, site):
    enter(season, "weir_day", site=site.id, date="2026-08-21")
    for file in (COHO, CHUM):
        imported(project, "counts", file)
    assert daily(project, "coho")[21] == 0


def test_a_blank_line_that_someone_voided_does_not_come_back(project, season):
    for file in (COHO, CHUM):
        imported(project, "counts", file)
    (blank,) = (line for line in stored(project, "weir_count") if line["count"] is None)
    with writing(season, Author(None, "desk")) as writer:
        writer.void("weir_count", blank["id"])
    imported(project, "counts", COHO)
    assert daily(project, "coho")[21] == 0


def test_a_day_left_with_only_blanks_by_an_undo_is_not_counted(project):
    chum = imported(project, "counts", CHUM)
    imported(project, "counts", counts(coho={20: 10, 21: "", 22: 30}, pink={20: 1}))
    undo(chum, None)
    assert daily(project, "pink") == {20: 1, 21: None, 22: 0}
