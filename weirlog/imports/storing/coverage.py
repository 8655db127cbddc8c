"""What each file of weir counts says was counted, and what several such files leave unsaid.

On a weir day, a species with no line is a zero. That holds within one file, which may list only the species
that came. It does not hold for a day that another species' file brought in.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from weirlog.imports.layouts import Row


@dataclass
class Coverage:
    """One file at one weir in one season.

    `counted` has the dates counted in full. `species` has each one that passes up, with the dates of its rows
    that are blank or of a day not counted in full.
    """

    season: int
    site: str
    dates: list[str] = field(default_factory=list)
    counted: list[str] = field(default_factory=list)
    species: dict[str, list[str]] = field(default_factory=dict)

    def spans(self, date: str) -> bool:
        return self.dates[0] <= date <= self.dates[-1]


class SpeciesDay(NamedTuple):
    site: str
    species: str
    date: str


class Unsaid(NamedTuple):
    """The days that only other species' files have: those missed, and those left to read as zero."""

    missed: set[SpeciesDay]
    zeros: set[SpeciesDay]


def coverage_of(year: int, rows: Iterable[Row]) -> list[Coverage]:
    by_site: dict[str, Coverage] = {}
    for _, values in rows:
        file = by_site.setdefault(values["site"], Coverage(year, values["site"]))
        file.dates.append(values["date"])
        in_full = "count" in values and values.get("status", "counted") == "counted"
        if in_full:
            file.counted.append(values["date"])
        if values.get("kind", "passed_up") == "passed_up":
            short = file.species.setdefault(values["species"], [])
            short += [] if in_full else [values["date"]]
    for file in by_site.values():
        file.dates, file.counted = sorted(set(file.dates)), sorted(set(file.counted))
    return list(by_site.values())


def unsaid_by(files: Sequence[Coverage]) -> Unsaid:
    """The same for one season's files in any order."""
    holders: dict[tuple[str, str], list[Coverage]] = defaultdict(list)
    for file in files:
        for species in file.species:
            holders[file.site, species].append(file)
    unsaid = Unsaid(set(), set())
    for (site, species), own in holders.items():
        said = {date for file in own for date in (*file.counted, *file.species[species])}
        first, last = min(file.dates[0] for file in own), max(file.dates[-1] for file in own)
        companions = {name for file in own for name in file.species}
        for other in (file for file in files if file.site == site and species not in file.species):
            # Between two of this species' files, one with a species in common is the same log carried on.
            apart = companions.isdisjoint(other.species)
            for date in set(other.dates) - said:
                if (apart and first <= date <= last) or any(file.spans(date) for file in own):
                    unsaid.missed.add(SpeciesDay(site, species, date))
            unsaid.zeros.update(SpeciesDay(site, species, date) for date in set(other.counted) - said)
    return Unsaid(unsaid.missed, unsaid.zeros - unsaid.missed)
