"""Follow tags and marks from event 1 to event 2."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.experiment.bearers import bearers
from estimation.experiment.fish import Fish, Mask
from estimation.results import Caution

# More rows than this under one tag may be a placeholder, such as X. Real fish are also met that often, so it
# must look like no tag, or be on fish too unlike in length to be one, or on more rows than any fish could be.
_MOST_CAPTURES = 5
_NO_TAG = re.compile(r"[^1-9]*|-?9{3,}|-[0-9]")
_MOST_MM_APART = 60
_BEYOND_ANY_FISH = 20


@dataclass(frozen=True)
class Links:
    """For each row: the first row of the same tagged fish, and its row in event 1 (or -1)."""

    individual: NDArray[np.intp]
    marking_row: NDArray[np.intp]

    def repeats(self, rows: Mask) -> Mask:
        """Among `rows`, those whose fish is in an earlier one."""
        candidates = np.flatnonzero(rows)
        repeated = rows.copy()
        repeated[candidates[np.unique(self.individual[candidates], return_index=True)[1]]] = False
        return repeated


def link_tags(fish: Fish) -> Links:
    """A fish that was retagged, or given two tags, answers to both numbers."""
    individual = np.arange(len(fish))
    rows = np.flatnonzero((fish.tag != "") | (fish.new_tag != ""))
    names = bearers(
        zip(*(column[rows].tolist() for column in (fish.tag, fish.new_tag, fish.count)), strict=True),
        fish.second_tag[rows].tolist(),
    )
    first_row: dict[str, int] = {}
    individual[rows] = [
        first_row.setdefault(name, row) if name else row
        for name, row in zip(names, rows.tolist(), strict=True)
    ]
    seen_before = individual != np.arange(len(fish))
    return Links(individual, np.where(seen_before & fish.first[individual], individual, -1))


def find_recaptures(fish: Fish, links: Links) -> Mask:
    """Event 2's fish that bear event 1's tag or secondary mark, or that the crew called recaptures."""
    marks_given = np.unique(fish.mark[fish.first & (fish.mark != "")])
    # Where event 1's marks were not written down, any mark seen is taken for one of them.
    bears_mark = (
        np.isin(fish.mark, marks_given) if marks_given.size else (fish.mark != "") & ~fish.called_unmarked
    )
    evidence = fish.second & (fish.recaptured | bears_mark | (links.marking_row >= 0))
    # A fish tagged in event 2 and caught again is what it was at its first capture.
    return np.asarray(fish.second & np.where(links.marking_row >= 0, evidence, evidence[links.individual]))


def tag_cautions(fish: Fish, links: Links, recaptured: Mask, counted: Mask) -> Iterator[Caution]:
    """Doubts about the tags of the fish that count."""
    traced = links.marking_row >= 0
    doubts = {
        "recapture_not_flagged": (
            recaptured & fish.called_unmarked,
            "Entered as unmarked, but with a tag or mark of event 1: {}. These count as recaptures; check "
            "them.",
        ),
        "unmatched_tags": (
            recaptured & (fish.tag != "") & ~traced,
            "Recaptured with a tag that event 1 does not list: {}. These count; check for misread numbers, "
            "or for tags of another study.",
        ),
        "unknown_tags": (
            fish.second & (fish.tag != "") & ~recaptured & ~fish.called_unmarked,
            "In event 2 with a tag that event 1 does not list: {}. These count as unmarked. If they came "
            "with it, the estimate is too high: correct how the number is written, or flag the recapture.",
        ),
        "tag_on_many_fish": (
            _placeholders(fish, links),
            f"On more than {_MOST_CAPTURES} rows, all taken for the same fish: {{}}. If it stands for no "
            "tag, leave it blank.",
        ),
        "recaptured_before_marked": (
            recaptured & traced & (fish.date < fish.date[links.marking_row]),
            "Recaptured before the date of marking: {}. These count; check the dates.",
        ),
        "recapture_in_event_1": (
            fish.first & fish.recaptured,
            "Flagged as a recapture in event 1, with no earlier record: {}. These count as marked; "
            "if they had been marked already, flag them in a `repeat` column.",
        ),
    }
    for code, (rows, message) in doubts.items():
        if (rows & counted).any():
            yield Caution(code, message.format(named_fish(fish, rows & counted)))


def _placeholders(fish: Fish, links: Links) -> Mask:
    found = np.zeros(len(fish), dtype=bool)
    for first in np.flatnonzero(np.bincount(links.individual) > _MOST_CAPTURES):
        rows = links.individual == first
        lengths = np.sort(fish.seen_length[rows & ~np.isnan(fish.seen_length)])
        # One slip of the pen at either end does not make two fish.
        are_unlike = lengths.size > 3 and lengths[-2] - lengths[1] > _MOST_MM_APART
        looks_blank = _NO_TAG.fullmatch(fish.tag[first] or fish.new_tag[first])
        if looks_blank or are_unlike or rows.sum() > _BEYOND_ANY_FISH:
            found |= rows
    return found


def named_fish(fish: Fish, rows: Mask, most: int = 8) -> str:
    """Such as "2 fish (tags 17, 204)"."""
    tags = np.unique(fish.tag[rows & (fish.tag != "")]).tolist()
    listed = ", ".join([*tags[:most], "…"] if len(tags) > most else tags)
    return f"{fish.total(rows):,} fish" + (f" (tag{'s' * (len(tags) > 1)} {listed})" if tags else "")
