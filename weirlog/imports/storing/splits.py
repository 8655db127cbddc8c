"""Counts that the season holds without the split that their file gives. They are the same fish.

Release 1.0.0 kept no sex, origin, clip, method or time on a count, and a user may have ignored the column.
"""

import functools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from weirlog.imports.storing.matching import Holdings, fingerprint
from weirlog.imports.storing.season_plan import Wanted
from weirlog.records.definitions import Form, Values


class Unsplit(NamedTuple):
    """A stored line, and the rows that it stands for: one, or several that add up to it."""

    id: str
    rows: list[Wanted]


def without_split(form: Form, values: Values) -> Values:
    return {name: value for name, value in values.items() if name not in form.split_by}


def stored_unsplit(held: Holdings, new: Sequence[Wanted]) -> list[Unsplit]:
    """The unclaimed lines that these rows would have become without their split."""
    form, ids_given = held.form, functools.cache(held.ids_given)

    def take(values: Values) -> str | None:
        # The cached iterator goes on from where it was, so that no line is taken twice.
        return next((each for each in ids_given(fingerprint(values)) if each not in held.claimed), None)

    split = [item for item in new if item.values.keys() & set(form.split_by)]
    if not split or not (held.live or held.voided):
        return []
    parts: dict[str, list[Wanted]] = defaultdict(list)
    for item in split:
        line = {name: value for name, value in without_split(form, item.values).items() if name != form.tally}
        parts[fingerprint(line)].append(item)
    found = []
    for rows in parts.values():
        total = sum(item.values.get(form.tally, 0) for item in rows)
        if len(rows) > 1 and (line_id := take({**without_split(form, rows[0].values), form.tally: total})):
            found.append(Unsplit(line_id, rows))
            continue
        for item in rows:
            if line_id := take(without_split(form, item.values)):
                found.append(Unsplit(line_id, [item]))
    return found
