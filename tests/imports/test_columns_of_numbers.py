"""What arithmetic between columns shows of them, under headers that no list of names holds."""

from itertools import accumulate

import pytest

from tests.imports.reading import fish_by, question_of, settled
from weirlog.imports.reader import read
from weirlog.imports.source import refuse_excess
from weirlog.studies.trap.from_file import TRAP

MANY = [40, 75, 22, 90, 61, 18, 83, 57, 35, 66]
FEW = [2, 0, 5, 3, 1, 4, 0, 6, 2, 3]
OTHER = [7, 12, 3, 9, 15, 4, 11, 8, 2, 14]
BOTH = [many + few for many, few in zip(MANY, FEW, strict=True)]
TO_DATE = list(accumulate(MANY))


def table(header, *columns, newest_first=False):
    rows = [
        f"2024-07-{day}," + ",".join(map(str, row)) for day, row in enumerate(zip(*columns, strict=True), 13)
    ]
    return "\n".join([f"Date,{header}", *(rows[::-1] if newest_first else rows)])


def by_first_answer(form, content, answers=None):
    return settled(form, content, question_of(form, content, answers).remedies[0].applied_to(answers or {}))


@pytest.mark.parametrize(
    ("header", "answers"),
    [
        ("Stained,Died overnight,Released,Recaps", {}),
        ("Marked,Morts,Set free,Recaps", {}),
        ("Total marked,Release morts,Released,Recaps", {}),
        ("Marked,Morts,Fish released upstream,Recaps", {"map:Fish released upstream": "released"}),
        ("Stained,Morts,Set free,Recaps", {"map:Set free": "released"}),
    ],
)
def test_fish_that_died_are_not_released(header, answers):
    reading = settled("trap-releases", table(header, BOTH, FEW, MANY, OTHER), answers)
    assert (sum(reading.values("released")), sum(reading.values("recaptured"))) == (sum(MANY), sum(OTHER))


def test_an_unknown_part_is_added_to_a_release_only_when_asked():
    content = table("Stained,Withheld,Released,Recaps", BOTH, FEW, MANY, OTHER)
    answers = question_of("trap-releases", content).remedies
    released = [sum(settled("trap-releases", content, a.applied_to({})).values("released")) for a in answers]
    assert released == [sum(MANY), sum(BOTH)]


@pytest.mark.parametrize("kept", ["Trucked", "Taken as brood"])
@pytest.mark.parametrize("answers", [{}, {"map:Trapped": "ignore", "map:Put upstream": "count"}])
def test_the_rest_of_the_trapped_fish_are_neither_dropped_nor_passed(kept, answers):
    content = table(f"Trapped,{kept},Put upstream", BOTH, FEW, MANY)
    remedies = question_of("counts", content, answers).remedies
    removed = next(remedy for remedy in remedies if remedy.label.endswith("removed"))
    reading = settled("counts", content, removed.applied_to(answers))
    assert fish_by(reading, "kind") == {"passed_up": sum(MANY), "removed": sum(FEW)}


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("header", ["Total brought forward,Today,Closing total", "Opening,Fish,Closing"])
def test_a_total_brought_forward_is_a_running_total(header, newest_first):
    closing = [300 + total for total in TO_DATE]
    content = table(header, [300, *closing[:-1]], MANY, closing, newest_first=newest_first)
    assert sum(settled("counts", content).values("count")) == sum(MANY)


@pytest.mark.parametrize("newest_first", [False, True])
def test_a_lone_count_that_never_falls_is_asked_about(newest_first):
    reading = by_first_answer("counts", table("Passage", TO_DATE, newest_first=newest_first))
    assert reading.values("count") == (MANY[::-1] if newest_first else MANY)


def test_totals_brought_forward_and_carried_on_are_one_series():
    content = table("Opening total,Closing total", [0, *TO_DATE[:-1]], TO_DATE)
    assert by_first_answer("counts", content).values("count") == MANY


def test_marked_fish_in_parts_are_not_all_taken_as_released():
    content = table("Marked,Withheld,Let go,Recaps", BOTH, FEW, MANY, OTHER)
    assert by_first_answer("trap-releases", content).values("released") == MANY


@pytest.mark.parametrize(
    ("form", "header"), [("surveys", "Total fish,Live,Spent"), ("trap-catch", "Total,Unmarked,Dyed")]
)
def test_the_rest_of_a_total_is_not_of_the_kind_that_another_part_names(form, header):
    content = table(header, BOTH, MANY, FEW)
    assert "is a part of" in question_of(form, content).text
    assert sum(fish_by(by_first_answer(form, content)).values()) == sum(BOTH)


@pytest.mark.parametrize("header", ["count", "Daily passage"])
def test_a_daily_count_may_build_for_longer(header):
    assert sum(settled("counts", table(header, sorted(MANY))).values("count")) == sum(MANY)


@pytest.mark.parametrize("header", ["Coho upstream,Dwnstrm,Net upstream", "Coho up,Fell back,Net"])
def test_net_passage_is_set_aside_and_the_fallbacks_share_the_species(header):
    reading = settled("counts", table(header, BOTH, FEW, MANY))
    assert fish_by(reading, "species", "kind") == {
        ("coho", "passed_up"): sum(BOTH),
        ("coho", "passed_down"): sum(FEW),
    }


def test_a_column_that_fills_the_gaps_of_another_is_offered_as_estimated():
    content = table("Count,Gap fill", [40, 75, "", 90, "", 18], ["", "", 22, "", 61, ""])
    reading = by_first_answer("counts", content)
    assert sum(v.get("count", 0) for _, v in reading.rows if v.get("basis") == "estimated") == 83
    assert sum(filter(None, reading.values("count"))) == 306


def test_batches_keep_each_sex():
    content = "Year,Age,Bucks,Hens,Unsexed,Total\n2023,1.2,30,22,1,53\n2023,1.3,,5,0,5\n2023,2.2,7,0,2,9"
    assert fish_by(by_first_answer("fish", content), "sex") == {"M": 37, "F": 27, None: 3}


def test_counts_that_balance_are_asked_nothing():
    assert fish_by(settled("counts", table("LB,RB,Daily,Wx", MANY, FEW, BOTH, OTHER))) == {(): sum(BOTH)}


@pytest.mark.parametrize("header", ["Prior yr", "Glare (0-6)", "H2O", "Season to date"])
def test_columns_that_cause_no_question(header):
    assert fish_by(settled("counts", table(f"Coho,{header}", MANY, FEW))) == {(): sum(MANY)}


def test_recaptures_by_check_add_up_unless_they_may_be_totals_so_far():
    header = "Released,Recaps check 1,Recaps check 2"
    reading = settled("trap-releases", table(header, MANY, OTHER, FEW))
    assert sum(reading.values("recaptured")) == sum(OTHER) + sum(FEW)
    so_far = [first + second for first, second in zip(OTHER, FEW, strict=True)]
    assert "same fish" in question_of("trap-releases", table(header, MANY, OTHER, so_far)).text


def test_the_first_answer_leaves_out_the_fish_that_were_only_handled():
    content = table("Coho,Fish tagged,Punched", MANY, FEW, OTHER)
    assert fish_by(by_first_answer("counts", content)) == {(): sum(MANY)}


def test_a_fault_that_follows_from_a_guess_is_not_raised():
    def asked(answers):
        content = b"Week,Aa,Bb,Catch\n1,15,226,903\n2,8,191,418"
        reading = read(
            "f.csv", content, TRAP, answers, then=lambda r: refuse_excess(r, "recaptured", "released")
        )
        return " ".join(question.text for question in reading.findings.questions)

    assert "No column" in asked({})
    assert "more than" not in asked({})
    assert "more than" in asked({"map:Aa": "released", "map:Bb": "recaptured"})


def test_no_remedy_leaves_out_every_row(weirlog):
    status, _, errors = weirlog("estimate trap FILE", "released,recaptured,unmarked\n15,226,903\n8,191,418")
    assert (status, "other way round" in errors, "skip-rows" in errors) == (2, True, False)
    assert question_of("counts", "date,count\nsoon,5\nsoon,6").remedies == []
