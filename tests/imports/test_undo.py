import pytest

from tests.imports.storing import column, imported, stored
from weirlog.imports.undoing import undo
from weirlog.records.errors import RecordError

FISH = "date,species,length\n2026-08-20,coho,600\n2026-08-20,coho,640\n"
COUNTS = "date,species,count\n2026-08-20,coho,17\n"


@pytest.mark.parametrize(
    ("form", "first", "more", "tables"),
    [
        ("fish", FISH, "", ("fish", "capture_event")),
        ("fish", FISH, "2026-08-20,coho,700\n", ("fish", "capture_event")),
        ("counts", COUNTS, "2026-08-21,coho,5\n", ("weir_count", "weir_day")),
    ],
)
def test_rows_that_a_later_file_repeats_are_not_undone_from_under_it(project, form, first, more, tables):
    earlier, later = imported(project, form, first), imported(project, form, first + more, name="later.csv")
    with pytest.raises(RecordError, match=r"later\.csv.*Undo that one first"):
        undo(earlier, None)
    assert len(stored(project, tables[0])) == (first + more).count("\n") - 1
    undo(later, None)
    assert len(stored(project, tables[0])) == first.count("\n") - 1
    undo(earlier, None)
    assert [stored(project, table) for table in tables] == [[], []]


def test_a_release_is_not_undone_from_under_its_recaptures(project):
    release = imported(project, "trap-releases", "date,species,release id,released\n2026-05-01,coho,7,100")
    imported(project, "trap-catch", "date,species,release id,count\n2026-05-02,coho,7,9")
    with pytest.raises(RecordError, match="Undo that one first"):
        undo(release, None)


def test_files_that_only_share_a_sheet_are_undone_in_any_order_and_leave_nothing(project):
    coho, chum = (
        imported(project, "counts", COUNTS),
        imported(project, "counts", COUNTS.replace("coho", "chum")),
    )
    undo(coho, None)
    assert column(project, "weir_count", "species") == ["chum"]
    undo(chum, None)
    assert stored(project, "weir_day") == []
