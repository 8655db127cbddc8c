"""Invented files, in layouts that crews and agencies use, and the totals that they were made to have."""

import csv
import json
from collections import Counter
from itertools import product
from pathlib import Path

import pytest

from tests.imports.remedies import printed_remedies

FILES = Path(__file__).parent / "cases"


def output(weirlog, number, command, answer=()):
    """What the command prints. With `answer`, it must first refuse, and offer those very options."""
    (path,) = FILES.glob(f"{number:02}-*")
    words = command.split()
    run = " ".join(words[:2]), "", path, *words[2:]
    status, printed, errors = weirlog(*run)
    if answer:
        offered = [[option for each in way for option in each] for way in product(*printed_remedies(errors))]
        assert (status, list(answer) in offered) == (2, True), errors
        status, printed, errors = weirlog(*run, *answer)
    assert status == 0, errors
    return printed


def sums(printed, tally, *by):
    found = Counter()
    for row in csv.DictReader(printed.splitlines()):
        found[" ".join(row[name][:4] if name == "date" else row[name] for name in by)] += int(
            row.get(tally, 1) or 0
        )
    return dict(found)


YEARS = {"2021": 328, "2022": 306, "2023": 388}


@pytest.mark.parametrize(
    ("number", "command", "columns", "expected"),
    [
        (2, "read trap-catch", "count species kind", {"coho unmarked": 528, "coho dead": 7}),
        (3, "read counts --species coho", "count sex maturity", {"M ": 115, "F ": 133, " jack": 11}),
        (4, "read counts --species sockeye", "count method", {"left bank": 1369, "right bank": 1131}),
        (5, "read counts", "count kind", {"passed_up": 95, "passed_down": 11}),
        (6, "read counts", "count basis", {"counted": 745, "estimated": 535}),
        (7, "read surveys", "redds reach", {"Upper": 3, "Lower": 4}),
        (8, "read counts", "count species", {"coho": 6}),
        (9, "read trap-releases", "released", {"": 900}),
        (9, "read trap-releases", "recaptured released", {"200": 22, "250": 31, "300": 27, "150": 18}),
        (10, "read counts --species sockeye", "count date", YEARS),
        (11, "read counts --species sockeye", "count date", YEARS),
        (13, "read counts", "count species", {"steelhead": 10}),
        (14, "read counts --species coho", "count species kind", {"coho passed_up": 320}),
        (15, "read surveys --species coho", "live", {"": 107}),
        (15, "read surveys --species coho", "dead", {"": 27}),
        (15, "read surveys --species coho", "redds", {"": 22}),
        (16, "read counts", "count species", {"coho": 579}),
        (17, "read counts", "count species", {"sockeye": 630, "pink": 112}),
        (19, "read fish", "count year date", {"2022 ": 3, "2023 ": 3}),
        (20, "read counts", "count species origin", {"coho wild": 153, "coho hatchery": 52, "chum ": 6}),
        (21, "read counts", "count adipose_clipped", {"true": 23, "false": 54}),
        (21, "read counts", "count sex", {"F": 41, "M": 36}),
        (22, "read surveys", "redds reach", {"Mill run": 3, "Alder bend": 3}),
    ],
)
def test_read_with_no_question(weirlog, number, command, columns, expected):
    assert sums(output(weirlog, number, command), *columns.split()) == expected


def test_fish_that_were_handled_may_be_on_top_of_those_through_the_gate(weirlog):
    both = ("--map", "Reds thru gate=count", "--map", "Reds handled=count")
    printed = output(weirlog, 1, "read counts --species sockeye", both)
    assert sums(printed, "count", "species") == {"sockeye": 1515, "pink": 23, "chum": 3}


@pytest.mark.parametrize(
    ("number", "command", "answer", "expected"),
    [
        (12, "estimate passage", "empty-days=watched", 10),
        (12, "estimate passage", "empty-days=missed", 14),
        (13, "estimate passage", "empty-days=watched", 10),
        (18, "estimate trap", "", 48_458.6),
        (21, "estimate passage", "", 77),
        (23, "estimate trap", "stray-years=correct", 108_995.0),
        (24, "estimate trap --year 2025", "", 28_668.4),
    ],
)
def test_estimates(weirlog, number, command, answer, expected):
    printed = output(
        weirlog, number, f"{command} --json --replicates 0", ("--answer", answer) if answer else ()
    )
    assert json.loads(printed)["estimate"] == pytest.approx(expected, abs=0.05)
