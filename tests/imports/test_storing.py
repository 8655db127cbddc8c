import datetime

import pytest

from tests.fixtures.projects import enter
from tests.fixtures.sections import analysed
from tests.imports.reading import SAMPLES
from tests.imports.storing import attempt, column, imported, stored, total
from weirlog.imports.models import Import
from weirlog.imports.undoing import undo
from weirlog.records.errors import RecordError
from weirlog.records.models import Change
from weirlog.records.services import Author, Writer, writing

FISH = "date,species,sex,length\n2026-08-20,coho,F,600\n2026-08-20,coho,F,600\n2026-08-20,coho,M,640\n"
COUNTS = "date,species,count\n2026-08-20,coho,17\n2026-08-21,coho,5\n"


def lengths(project):
    return sorted(column(project, "fish", "length"))


def at_desk(season):
    return writing(season, Author(None, "desk"))


def test_two_identical_fish_stay_two_and_a_repeat_adds_nothing(project):
    imported(project, "fish", FISH)
    changes = Change.objects.count()
    again = imported(project, "fish", FISH.replace(",", ";").replace("coho", "Silver"))
    assert (lengths(project), Change.objects.count()) == ([600, 600, 640], changes)
    assert again.outcome["records"][-1] == {
        "form": "Fish",
        "added": 0,
        "changed": 0,
        "voided": 0,
        "repeated": 3,
    }


def test_a_file_that_has_grown_adds_only_its_new_rows(project):
    imported(project, "fish", FISH)
    imported(project, "fish", FISH + "2026-08-20,coho,F,600\n")
    assert lengths(project) == [600, 600, 600, 640]


def test_a_repeat_does_not_bring_back_what_was_corrected_or_voided(project, season):
    imported(project, "fish", FISH)
    first, second, _ = column(project, "fish", "id")
    with at_desk(season) as writer:
        writer.update("fish", first, {"length": 605})
        writer.void("fish", second)
    imported(project, "fish", FISH)
    assert lengths(project) == [605, 640]


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("replace", [600, 600, 650]),
        ("add", [600, 600, 640, 650]),
        ("keep", [600, 600, 640]),
        ("all", [600, 600, 600, 600, 640, 650]),
    ],
)
def test_a_file_that_partly_matches_is_asked_about(project, answer, expected):
    imported(project, "fish", FISH)
    other = FISH.replace("640", "650")
    assert [question.key for question in attempt(project, "fish", other)[1]] == ["overlap"]
    imported(project, "fish", other, {"overlap": answer})
    assert lengths(project) == expected
    imported(project, "fish", other, {"overlap": answer})
    assert lengths(project) == expected


def test_the_same_fish_with_another_column_are_asked_about(project):
    imported(project, "fish", FISH)
    with_gear = FISH.replace("\n", ",seine\n").replace("length,seine", "length,gear")
    assert attempt(project, "fish", with_gear)[1][0].key == "overlap"


def test_counts_already_typed_in_are_not_doubled(project, season, weir_day):
    enter(season, "weir_count", weir_day=weir_day.id, species="coho", count=17)
    imported(project, "counts", COUNTS)
    assert column(project, "weir_count", "count") == [17, 5]
    corrected = COUNTS.replace("17", "18")
    assert "row 2" in attempt(project, "counts", corrected)[1][0].text
    upload = imported(project, "counts", corrected, {"overlap": "replace"})
    assert column(project, "weir_count", "count") == [18, 5]
    undo(upload, None)
    assert column(project, "weir_count", "count") == [17, 5]


def test_a_day_of_blanks_is_not_a_day_of_zeros(project):
    imported(project, "counts", "date,species,count\n2026-08-20,coho,NA\n2026-08-21,coho,0")
    assert column(project, "weir_day", "status") == ["not_counted", "counted"]
    imported(project, "counts", "date,species,count\n2026-08-20,coho,4")
    assert column(project, "weir_day", "status") == ["counted", "counted"]
    assert column(project, "weir_count", "count") == [4, 0]


def test_a_fault_in_one_row_stores_nothing(project):
    content = "date,species,tag,count\n2025-08-20,grayling,1,1\n2026-08-20,coho,2,5"
    _, questions = attempt(project, "fish", content)
    assert questions[0].text.startswith("Row 3: A tag number belongs to one fish")
    assert not (project.seasons.exists() or Import.objects.exists() or project.codes.filter(code="grayling"))


def test_a_refusal_by_the_writer_undoes_the_seasons_before_it(project, monkeypatch):
    create = Writer.create

    def refuse_2026(writer, form_name, raw, **options):
        if writer.store.season.year == 2026:
            raise RecordError("Refused.")
        return create(writer, form_name, raw, **options)

    monkeypatch.setattr(Writer, "create", refuse_2026)
    _, questions = attempt(project, "counts", COUNTS.replace("2026-08-20", "2025-08-20"))
    assert [question.text for question in questions] == ["Row 3: Refused."]
    assert not (project.seasons.exists() or Change.objects.exists())


def test_a_locked_season_takes_no_import(project, season):
    season.locked_at = datetime.datetime(2026, 12, 1, tzinfo=datetime.UTC)
    season.save()
    assert "is locked" in attempt(project, "fish", FISH)[1][0].text


def test_nothing_is_added_to_a_projects_lists_unasked(project, season):
    _, questions = attempt(project, "fish", "date,site,species\n2025-08-20,Far pool,grayling", create=False)
    assert (
        questions[0].text == "The project lacks these: seasons “2025”; sites “Far pool”; species “grayling”."
    )


def test_a_file_with_no_site_is_asked_about_where_there_are_several(project, site):
    project.sites.create(name="Upper weir")
    assert attempt(project, "counts", COUNTS)[1][0].key == "set:site"
    imported(project, "counts", COUNTS, {"set:site": "MAIN WEIR"})
    assert set(column(project, "weir_day", "site")) == {str(site.id)}


def test_a_projects_own_codes_are_known(project):
    project.codes.create(code_list="species", code="lamprey", label="Arctic lamprey", agency_code="601")
    imported(project, "fish", "date,species\n2026-08-20,601\n2026-08-20,arctic lamprey")
    assert column(project, "fish", "species") == ["lamprey"] * 2


def test_a_winter_season_stays_whole(project):
    imported(project, "fish", "date,species\n2023-12-29,coho\n2024-01-03,coho")
    imported(project, "fish", "date,species\n2024-02-20,coho", {"season": "2023"})
    assert column(project, "fish", "year") == [2023] * 3


@pytest.mark.parametrize(
    ("dates", "seasons"),
    [
        ("2021-11-01 2021-12-20 2022-01-10 2022-11-05 2022-12-28 2023-01-04", [2021] * 3 + [2022] * 3),
        ("2021-02-01 2021-04-20 2021-12-28 2022-01-20 2022-03-15", [2021] * 2 + [2022] * 3),
    ],
)
def test_each_of_several_winters_stays_whole(project, dates, seasons):
    imported(project, "fish", "date,species\n" + "".join(f"{date},coho\n" for date in dates.split()))
    assert column(project, "fish", "year") == seasons


def test_undo_voids_the_whole_import_and_lets_it_be_done_again(project, season):
    upload = imported(project, "fish", FISH)
    event = stored(project, "capture_event")[0]["id"]
    enter(season, "fish", capture_event=event, species="coho", length=700)
    undo(upload, None)
    assert (lengths(project), upload.state) == ([700], "undone")
    imported(project, "fish", FISH)
    imported(project, "fish", FISH)
    assert lengths(project) == [600, 600, 640, 700]


def test_undo_puts_back_what_the_import_filled_in(project, weir_day):
    upload = imported(project, "counts", "date,species,count,water temp\n2026-08-20,coho,3,9.5")
    assert column(project, "weir_day", "water_temperature") == [9.5]
    undo(upload, None)
    assert (column(project, "weir_day", "water_temperature"), stored(project, "weir_count")) == ([None], [])


def test_histories_become_a_fish_record_for_each_capture(project):
    content, answers = (SAMPLES / "histories.csv").read_text(), {"set:species": "coho"}
    assert attempt(project, "histories", content, answers)[1][0].key == "dates"
    answers["dates"] = "2024-09-02,2024-09-09,2024-09-16,2024-09-23"
    imported(project, "histories", content, answers)
    imported(project, "histories", content, answers)
    fish = stored(project, "fish")
    assert (len(fish), len({one["tag"] for one in fish}), total(fish, recaptured=True)) == (337, 269, 68)
    assert [one["fate"] for one in fish if one["tag"] == "T9"] == ["released", "released", "mortality"]
    assert project.seasons.get().kind == "open_population"


def test_measured_smolts_are_among_the_catch(project):
    imported(project, "trap-catch", "date,species,fork length,n\n2026-05-01,coho,95,2\n2026-05-01,coho,,40")
    assert (total(stored(project, "trap_catch")), total(stored(project, "fish"))) == (42, 2)
    assert column(project, "trap_check", "counts_include_sampled") == [True]


@pytest.mark.parametrize(
    "form", ["counts", "fish", "surveys", "trap-catch", "trap-releases", "radio-tags", "detections"]
)
def test_each_sample_is_stored_once(project, form):
    content = (SAMPLES / f"{form}.csv").read_text()
    first, again = (imported(project, form, content).outcome["records"] for _ in range(2))
    assert first[-1]["added"] == content.count("\n") - 1
    assert [(each["added"], each["changed"], each["repeated"]) for each in again] == [
        (0, 0, each["added"]) for each in first
    ]


WEIR_FILES = {
    "fish": "date,site,species,length,sampled at\n" + "2020-08-01,Weir,coho,600,weir day\n" * 5,
    "counts": "date,site,species,count\n2020-08-01,Weir,coho,100\n",
}


def passage_of(project):
    return analysed(project.seasons.get(), "passage").shown_run.headline["estimate"]


@pytest.mark.parametrize(("answer", "passed"), [("sample", None), ("all", 5)])
def test_a_sample_of_a_weirs_fish_is_not_its_passage(project, answer, passed):
    imported(project, "fish", WEIR_FILES["fish"], {"weir-fish": answer})
    assert passage_of(project) == passed


@pytest.mark.parametrize(
    ("first", "second", "answer", "passed"),
    [("fish", "counts", "included", 100), ("counts", "fish", "added", 105)],
)
def test_counts_and_samples_from_two_files_are_asked_about(project, first, second, answer, passed):
    imported(project, first, WEIR_FILES[first], {"weir-fish": "sample"})
    assert [question.key for question in attempt(project, second, WEIR_FILES[second])[1]] == ["sampled"]
    imported(project, second, WEIR_FILES[second], {"sampled": answer})
    imported(project, second, WEIR_FILES[second])
    assert passage_of(project) == passed
