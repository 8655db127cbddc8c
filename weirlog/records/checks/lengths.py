"""Lengths that are odd for the species, or far from those of other fish of the same age."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

import numpy as np
from django.db.models import Q, QuerySet

from weirlog.projects.models import Season
from weirlog.projects.standard_codes import STANDARD_CODES
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records
from weirlog.records.selections import is_of
from weirlog.rules.stages import Stage, is_young

_JUVENILE_LENGTHS = (20, 300)
_FEWEST_OF_AN_AGE = 10
_FEWEST_SDS = 4.0
_FALSE_ALARMS_AN_AGE = 0.01
_SD_PER_MEDIAN_DEVIATION = 1.4826
# A small or coarsely measured sample can show almost no spread.
_LEAST_CV = 0.06


def findings(season: Season) -> Iterator[Finding]:
    odd = list(odd_for_species(season, live_records(season, "fish")))
    yield from odd
    flagged = {finding.record_ids[0] for finding in odd}
    yield from (finding for finding in _odd_for_age(season) if finding.record_ids[0] not in flagged)


def odd_for_species(season: Season, fish: QuerySet[Any]) -> Iterator[Finding]:
    codes = {code.code: code for code in season.project.codes.filter(code_list="species")}
    adults = {
        name: tuple(code.details["usual_length"])
        for name, code in codes.items()
        if code.details.get("usual_length")
    }
    others = FORMS["fish"].by_name["length"].usual or _JUVENILE_LENGTHS
    usual_adult = Q(length__range=others) & ~Q(species__in=adults)
    for species, limits in adults.items():
        usual_adult |= Q(species=species, length__range=limits)
    measured = fish.filter(length__isnull=False)
    young = is_of([Stage.JUVENILE], measured) | Q(maturity=None, trap_check__isnull=False)
    # A project's own stages, such as "silvery parr", may be of either size, and so may a smolt study's fish.
    either = Q(maturity__isnull=False) & ~Q(maturity__in=[each.code for each in STANDARD_CODES["maturity"]])
    if season.kind == Season.Kind.SMOLT_TRAP:
        either |= Q(maturity=None, trap_check=None)
    odd = measured.exclude(
        usual_adult & (~young | either) | Q(length__range=_JUVENILE_LENGTHS) & (young | either)
    )
    names = ("id", "date", "species", "length", "maturity", "trap_check")
    for fish_id, date, species, length, maturity, trap_check in select_rows(odd, names):
        juvenile = is_young(maturity, at_trap=bool(trap_check))
        low, high = _JUVENILE_LENGTHS if juvenile else adults.get(species, others)
        name = codes[species].label if species in codes else species
        stage = "Juveniles" if juvenile else "Adults"
        message = f"{name} of {length:g} mm. {stage} are usually {low:g} to {high:g} mm."
        yield Finding("odd_length", message, date, "fish", [fish_id], length)


def _odd_for_age(season: Season) -> Iterator[Finding]:
    """The median and its absolute deviation are not moved by the outliers that they are to find."""
    aged = live_records(season, "fish").filter(age__isnull=False, length__isnull=False)
    groups = defaultdict(list)
    names = ("species", "age", "length_type", "maturity", "position", "length")
    for species, age, length_type, maturity, position, length in aged.order_by().values_list(*names):
        if "x" not in age:
            groups[species, age, length_type or season.length_type, is_young(maturity, at_trap=False)].append(
                (position, length)
            )
    outliers = {}
    for (_, age, *_), fish in groups.items():
        if len(fish) >= _FEWEST_OF_AN_AGE:
            positions, lengths = np.array(fish).T
            median = np.median(lengths)
            distances = np.abs(lengths - median)
            sd = max(_SD_PER_MEDIAN_DEVIATION * np.median(distances), _LEAST_CV * median)
            limit = max(_FEWEST_SDS, -NormalDist().inv_cdf(_FALSE_ALARMS_AN_AGE / 2 / len(fish)))
            others = f"the median of {len(fish):,} fish of age {age} is {median:.0f} mm"
            outliers.update(dict.fromkeys(positions[distances > limit * sd].astype(int).tolist(), others))
    names_shown = ("position", "id", "date", "length", "age")
    for position, fish_id, date, length, age in select_rows(aged, names_shown) if outliers else ():
        if position in outliers:
            message = f"A fish measures {length:g} mm, but {outliers[position]}."
            yield Finding("length_for_age", message, date, "fish", [fish_id], (length, age))
