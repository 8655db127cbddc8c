"""The marked fraction of the catch by place, gear and sex. It is the same in each if fish mix."""

import itertools
from collections import Counter
from collections.abc import Iterable

import numpy as np

from estimation.contingency import chi_square
from estimation.results import HypothesisTest
from weirlog.analysis.kind import Json
from weirlog.records.definitions.fields import SEX
from weirlog.studies.open_population.catches import Catch
from weirlog.studies.open_population.result import GroupCatch, MarkedFractions

GROUPINGS = ("place", "gear", "sex")
MOST_GROUPS_PAIRED = 5


def marked_fractions(
    catches: Iterable[Catch], events: list[Json], rng: np.random.Generator
) -> dict[str, MarkedFractions]:
    """For each grouping: the catch by occasion and group, and tests of the groups' season totals."""
    held = {event["id"]: event for event in events}
    tallies: dict[str, Counter[tuple[int, str, bool]]] = {grouping: Counter() for grouping in GROUPINGS}
    for catch in catches:
        event = held[catch.event]
        groups = (event["site__name"], event["gear"], SEX.choices.get(catch.sex or ""))
        for grouping, group in zip(GROUPINGS, groups, strict=True):
            if group:
                tallies[grouping][catch.occasion, group, catch.recaptured] += catch.count
    return {grouping: _summary(tally, rng) for grouping, tally in tallies.items() if tally}


def _summary(tally: Counter[tuple[int, str, bool]], rng: np.random.Generator) -> MarkedFractions:
    cells = [
        GroupCatch(
            occasion, group, unmarked=tally[occasion, group, False], marked=tally[occasion, group, True]
        )
        for occasion, group in sorted({key[:2] for key in tally})
    ]
    groups = sorted({key[1] for key in tally})
    totals = {
        group: [sum(n for key, n in tally.items() if key[1:] == (group, marked)) for marked in (False, True)]
        for group in groups
    }

    def test(name: str, among: tuple[str, ...]) -> HypothesisTest:
        counts = [totals[group] for group in among]
        return chi_square(name, counts, rows=among, columns=["Unmarked", "Marked"], rng=rng)

    tests = [test("All", tuple(groups))] if len(groups) > 2 else []
    if len(groups) <= MOST_GROUPS_PAIRED:
        tests += [test(" vs. ".join(pair), pair) for pair in itertools.combinations(groups, 2)]
    return MarkedFractions(cells=cells, groups=groups, tests=tests)
