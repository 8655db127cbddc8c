"""The rules that no case table shares with the tablet: who is in a mark-recapture study or a sample."""

import io

import pytest

from tests.fixtures.studies import chapman
from tests.imports.storing import imported
from tests.rules.doors import as_csv, by_api, by_command, by_import, new_season, run_of, tablet_totals
from weirlog.exports.order import Order
from weirlog.records.checks import run_checks
from weirlog.studies.open_population.gather import season_histories
from weirlog.studies.sampling.exchange import sasap

pytestmark = pytest.mark.django_db
FIRST, SECOND = {"stage": "marking", "date": "2026-08-18"}, {"stage": "recovery", "date": "2026-09-15"}


def study(marked_as=None, recaptured_as=None, unmarked_as=None, more=()):
    """10 fish marked, and 25 inspected, of which 5 are recaptures."""
    return [
        *(FIRST | {"tag": str(n), "maturity": marked_as} for n in range(1, 11)),
        *(SECOND | {"tag": str(n), "maturity": recaptured_as} for n in range(1, 6)),
        SECOND | {"count": 20, "maturity": unmarked_as},
        *more,
    ]


def account_of(result):
    return tuple(result["account"][name] for name in ("marked", "inspected", "recaptured"))


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


OTHER_STUDYS_PARR = [FIRST | {"tag": f"P{n}", "maturity": "parr"} for n in range(30)]


@pytest.mark.parametrize(
    ("rows", "fish", "warning"),
    [
        (
            study("parr", "parr", "parr", [SECOND | {"count": 3, "maturity": "adult"}]),
            (10, 25, 5),
            "other_life_stages",
        ),
        (study(None, "parr", "parr"), (10, 25, 5), None),
        (study("parr", None, "parr"), (10, 25, 5), None),
        (study("smolt", "adult", "adult"), (10, 25, 5), None),
        (study("adult", "kelt", "kelt"), (10, 25, 5), None),
        (study(more=[SECOND | {"count": 9, "maturity": "kelt"}]), (10, 25, 5), "other_life_stages"),
        (study(more=OTHER_STUDYS_PARR), (10, 25, 5), "other_life_stages"),
        (study(more=[*OTHER_STUDYS_PARR, SECOND | {"tag": "P1"}]), (10, 25, 5), "other_life_stages"),
        (study(more=[SECOND | {"count": 9, "maturity": "half-pounder"}]), (10, 34, 5), "unknown_life_stage"),
    ],
    ids=[
        "a study of parr leaves out adults",
        "parr called so only when recaptured",
        "parr called so only when marked",
        "marked as smolts and inspected as adults",
        "marked going up and inspected as kelts",
        "kelts that bear no mark are of another run",
        "parr tagged for another study outnumber the adults",
        "and one of them is seen again",
        "an unknown stage counts, with a warning",
    ],
)
def test_the_stages_that_count_are_those_that_were_marked(tmp_path, rows, fish, warning):
    result = by_command(tmp_path, "two-event", as_csv(rows))
    run = run_of(by_api(new_season("two_event"), rows), "two_event", replicates=100)
    assert account_of(result) == account_of(run.result) == fish
    for said in (codes(result), {each["code"] for each in run.warnings}):
        assert said & {"other_life_stages", "unknown_life_stage"} == {warning} - {None}


def test_the_biologist_can_choose_the_stages(tmp_path):
    rows = study(more=[SECOND | {"count": 9, "maturity": "kelt"}])
    assert account_of(by_command(tmp_path, "two-event", as_csv(rows), "--stages=with-kelts")) == (10, 34, 5)
    run = run_of(by_api(new_season("two_event"), rows), "two_event", stages="with-kelts", replicates=100)
    assert account_of(run.result) == (10, 34, 5)


def test_a_column_of_jacks_is_read_by_both_doors(tmp_path):
    content = as_csv(study(more=[SECOND | {"count": 7, "jack": 1}]))
    assert account_of(by_command(tmp_path, "two-event", content)) == (10, 32, 5)
    assert account_of(by_command(tmp_path, "two-event", content, "--leave-out-jacks")) == (10, 25, 5)
    season = by_import(new_season("two_event"), "fish", content)
    assert account_of(run_of(season, "two_event", leave_out_jacks=True, replicates=100).result) == (10, 25, 5)


@pytest.mark.parametrize(
    "rows",
    [
        [row | {"recaptured": int(row.get("tag", "99")) <= 5} for row in study()],
        [
            FIRST | {"count": 10, "mark": "LLOP"},
            SECOND | {"count": 5, "mark": "LLOP"},
            SECOND | {"count": 20},
        ],
        [FIRST | {"count": 10}, SECOND | {"count": 5, "mark": "LLOP"}, SECOND | {"count": 20}],
        [*study()[:-1], SECOND | {"count": 20, "mark": "AD"}],
        [
            FIRST | {"count": 10, "mark_given": "LLOP"},
            SECOND | {"count": 5, "marks_seen": "LLOP", "mark_given": "RLOP"},
            SECOND | {"count": 20, "mark_given": "RLOP"},
            SECOND | {"count": 8, "marks_seen": "RLOP"},
        ],
    ],
    ids=[
        "event 1 says which fish were recaptured later",
        "one column of marks",
        "event 1's mark was not written down",
        "a hatchery's clip among tagged fish",
        "a punch that only event 2 gives shows a repeat",
    ],
)
def test_a_file_means_the_same_to_the_command_and_to_an_import(tmp_path, rows):
    season = by_import(new_season("two_event"), "fish", as_csv(rows))
    for result in (by_command(tmp_path, "two-event", as_csv(rows)), run_of(season, "two_event").result):
        assert account_of(result) == (10, 25, 5)
        assert result["estimate"] == pytest.approx(chapman(10, 25, 5))


def test_a_sighting_with_no_color_of_a_number_in_two_is_a_recapture_and_is_pointed_out(tmp_path):
    red, blue = (FIRST | {"tag": "77", "tag_colour": colour} for colour in ("red", "blue"))
    rows = study(more=[red, blue, SECOND | {"tag": "077"}])
    result = by_command(tmp_path, "two-event", as_csv(rows))
    assert (account_of(result), "tag_colour_needed" in codes(result)) == ((12, 26, 6), True)
    season = by_api(new_season("two_event"), rows)
    run_checks(season)
    assert list(season.flags.values_list("check_name", flat=True)) == ["tag_colour"]


def test_an_open_population_links_and_leaves_out_as_the_others_do():
    first, second = ({"stage": None, "date": date} for date in ("2026-09-01", "2026-09-08"))
    rows = [first | {"tag": "A001"}, first | {"tag": "A002"}, first | {"count": 50, "maturity": "parr"}]
    rows += [second | {"tag": "a1"}, second | {"tag": "A003"}, second | {"count": 4, "repeat": True}]
    found = season_histories(by_api(new_season("open_population"), rows))
    assert [(fish.tag, fish.codes) for fish in found.fish] == [
        ("A001", [1, 1]),
        ("A002", [1, 0]),
        ("A003", [0, 1]),
    ]
    assert [caution.code for caution in found.warnings] == ["other_life_stages"]


def test_a_composition_has_each_adult_once_by_both_doors(tmp_path):
    visit = {"date": "2026-09-01", "stage": None}
    rows = [visit | {"sex": "F", "count": 30}, visit | {"sex": "M", "count": 10, "maturity": "adult"}]
    rows += [
        visit | {"sex": "M", "count": 90, **other}
        for other in ({"maturity": "parr"}, {"repeat": 1}, {"recaptured": 1})
    ]
    season = by_import(new_season("passage"), "fish", as_csv(rows))
    for result in (by_command(tmp_path, "composition", as_csv(rows)), run_of(season, "composition").result):
        assert [(each["sex"], each["proportion"]) for each in result["by_sex"]] == [("F", 0.75), ("M", 0.25)]


def test_a_word_in_place_of_a_tag_does_not_make_many_fish_one(tmp_path):
    rows = study(more=[SECOND | {"tag": "unreadable", "recaptured": 1}] * 3 + [SECOND | {"tag": "UM"}] * 4)
    result = by_command(tmp_path, "two-event", as_csv(rows))
    assert (account_of(result), "words_for_tags" in codes(result)) == ((10, 32, 8), True)


@pytest.mark.parametrize(("jack_line", "warns"), [([], True), ([{"maturity": "jack", "count": 3}], False)])
def test_jacks_that_a_count_does_not_tell_apart_are_warned_of_when_left_out(jack_line, warns):
    day = {"date": "2026-08-01", "counts_include_sampled": True}
    lines = [{"count": 10}, *jack_line, {"form": "fish", "maturity": "jack", "count": 3}]
    run = run_of(
        by_api(new_season("passage"), [day | line for line in lines]), "passage", leave_out_jacks=True
    )
    assert (run.result["counted"], "jacks_in_counts" in {each["code"] for each in run.warnings}) == (
        10,
        warns,
    )


def test_another_projects_tags_count_at_a_weir_that_marks_no_fish():
    day = {"date": "2026-08-01"}
    rows = [
        day | {"count": 30},
        *(day | {"form": "fish", "tag": tag, "recaptured": True} for tag in ("X1", "X2", "x01")),
    ]
    season = by_api(new_season("passage"), rows)
    assert run_of(season, "passage").result["counted"] == 32
    assert tablet_totals(season) == {"2026-08-01": 32}


def test_a_recapture_that_only_its_tag_shows_is_sampled_once():
    rows = [row | {"length": 600} for row in study()[:-1]] + [
        SECOND | {"tag": "B77", "length": 600},
        SECOND | {"length": 600},
    ]
    season, stream = by_api(new_season("two_event"), rows), io.BytesIO()
    notes = sasap(Order(season, "coho"), stream)
    assert notes == ["Fish listed: 12.", "Recaptures left out, so that no fish is listed twice: 5."]
    assert sum(line[-1] for line in run_of(season, "composition", source="pooled").inputs["fish"]) == 12


def test_an_imports_totals_keep_kelts_and_juveniles_apart_from_the_run():
    content = as_csv(
        [
            {"date": "2026-05-01", "species": "coho", "maturity": m, "count": n}
            for m, n in (("adult", 10), ("kelt", 20), ("smolt", 500))
        ]
    )
    totals = imported(new_season("passage").project, "counts", content).outcome["totals"]
    assert {total["group"]: dict(total["sums"])["Fish"] for total in totals} == {
        "Coho, Passed up": 10,
        "Coho, Passed up, Kelts": 20,
        "Coho, Passed up, Juveniles": 500,
    }
