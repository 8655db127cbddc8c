"""Whether an event's rows, or a day's, were entered more than once.

Real repeats befall some fish and not others. In a sheet that was pasted twice, every row has its twin.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from estimation.experiment.fish import Fish, Mask
from estimation.results import Caution

# Untagged fish are often alike by chance, so it takes many kinds of them, each doubled, to tell.
_FEWEST_KINDS = 20
_FEWEST_TAGGED = 4

# How many rows are alike, and whether they have a tag.
_Kind = tuple[int, bool]


def copied_rows(fish: Fish) -> Iterator[Caution]:
    for event, rows in ((1, fish.first), (2, fish.second)):
        visits = _kinds_by_visit(fish, rows)
        days = [day for (day, _), kinds in visits.items() if _copies(kinds)]
        if copies := _copies([kind for kinds in visits.values() for kind in kinds]):
            where = ""
        elif copies := sum(map(_copies, visits.values())):
            dates = sorted({str(day) for day in days if day})
            where = f" on {', '.join(dates[:5])}{' and other days' * (len(dates) > 5)}" if dates else ""
        else:
            continue
        yield Caution(
            "rows_duplicated",
            f"Rows look duplicated: every row of event {event}{where} has an exact copy, {copies:,} in all, "
            "as if a sheet was entered twice. If so, the estimate and its interval are unsound until you "
            "delete the copies.",
        )


def _kinds_by_visit(fish: Fish, rows: Mask) -> dict[tuple[object, str], list[_Kind]]:
    columns = (fish.date, fish.location, fish.tag, fish.new_tag, fish.sex, fish.age, fish.count, fish.repeat)
    traits = (column[rows].tolist() for column in (*columns, fish.recaptured, np.nan_to_num(fish.length)))
    visits = defaultdict(list)
    for (day, place, tag, *_), alike in Counter(zip(*traits, strict=True)).items():
        visits[day, place].append((alike, bool(tag)))
    return visits


def _copies(kinds: Sequence[_Kind]) -> int:
    times = math.gcd(*(alike for alike, _ in kinds))
    if times < 2 or (len(kinds) < _FEWEST_KINDS and sum(tagged for _, tagged in kinds) < _FEWEST_TAGGED):
        return 0
    return sum(alike for alike, _ in kinds) * (times - 1) // times
