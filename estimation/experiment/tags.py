"""Follow tags and marks from event 1 to event 2."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.experiment.fish import Fish, Mask
from estimation.results import Caution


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
    """A fish that was retagged answers to both numbers."""
    individual = np.arange(len(fish))
    # Several fish cannot share a tag number, so on a batch line it identifies nobody.
    rows = np.flatnonzero(((fish.tag != "") | (fish.new_tag != "")) & (fish.count == 1))
    first_row: dict[str, int] = {}
    found = []
    for row, tag, new_tag in zip(
        rows.tolist(), fish.tag[rows].tolist(), fish.new_tag[rows].tolist(), strict=True
    ):
        found.append(first_row.setdefault(tag, row) if tag else row)
        if new_tag:
            first_row.setdefault(new_tag, found[-1])
    individual[rows] = found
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
            "fish entered as unmarked bore a tag or mark of event 1, and count as recaptures{}. Check them.",
        ),
        "unmatched_tags": (
            recaptured & (fish.tag != "") & ~traced,
            "recaptures have a tag that event 1 does not list{}. They count; check for misread numbers, or "
            "for tags of another study.",
        ),
        "recaptured_before_marked": (
            recaptured & traced & (fish.date < fish.date[links.marking_row]),
            "fish were recaptured before the date of their marking{}. They count; check the dates.",
        ),
        "recapture_in_event_1": (
            fish.first & fish.recaptured,
            "fish of event 1 are flagged as recaptures but have no earlier record{}. They count as marked; "
            "if they had been marked already, flag them in a `repeat` column.",
        ),
    }
    for code, (rows, message) in doubts.items():
        if number := fish.total(rows & counted):
            yield Caution(code, f"{number:,} {message.format(listed_tags(fish, rows & counted))}")


def listed_tags(fish: Fish, rows: Mask, most: int = 8) -> str:
    tags = np.unique(fish.tag[rows & (fish.tag != "")]).tolist()
    return f" (tags {', '.join(tags[:most])}{', …' if len(tags) > most else ''})" if tags else ""
