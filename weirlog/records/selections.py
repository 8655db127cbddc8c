"""The counting rules as database queries, for where reading every line would be too slow."""

import functools
import operator
import re
from collections.abc import Collection, Iterator
from typing import Any

from django.db.models import Q, QuerySet, Sum
from django.db.models.functions import Upper
from django.db.models.lookups import In

from estimation.results import Caution
from weirlog.projects.models import Season
from weirlog.records.definitions import Values
from weirlog.records.reading import live_records
from weirlog.rules.linking import SIGNS_OF_HANDLING, TAG_FIELDS
from weirlog.rules.passage import TAKEN
from weirlog.rules.stages import Stage, stage_of
from weirlog.rules.tags import LOST_TAG, NO_TAG, tag_key

_HAS_TEXT = Q(tag__isnull=False)
HANDLED_BEFORE = functools.reduce(
    operator.or_, (Q(**{sign: True}) for sign in SIGNS_OF_HANDLING), _HAS_TEXT & Q(In(Upper("tag"), LOST_TAG))
)
# In event 2, a tag is one that was seen unless the fish is known to be new.
GIVEN_ITS_TAG = (
    _HAS_TEXT
    & ~Q(In(Upper("tag"), NO_TAG))
    & ~HANDLED_BEFORE
    & (Q(recaptured=False) | ~Q(capture_event__stage="recovery"))
)


def fish_by_maturity(lines: QuerySet[Any]) -> Iterator[Values]:
    """One line for all those of each maturity, read only if they are asked for."""
    totals = lines.order_by().values_list("maturity").annotate(fish=Sum("count", default=0))
    yield from ({"maturity": maturity, "count": fish} for maturity, fish in totals)


def is_of(stages: Collection[Stage], lines: QuerySet[Any]) -> Q:
    """Picks, from these lines, those of these life stages."""
    recorded = lines.order_by().filter(maturity__isnull=False).values_list("maturity", flat=True).distinct()
    said = Q(maturity__isnull=False, maturity__in=[code for code in recorded if stage_of(code) in stages])
    return said | Q(maturity__isnull=True) if Stage.UNSAID in stages else said


def of_stages(lines: QuerySet[Any], stages: Collection[Stage]) -> QuerySet[Any]:
    return lines.filter(is_of(stages, lines))


def spellings_in(fish: QuerySet[Any], tags: Collection[str]) -> set[str]:
    """Every way in which these tags are spelled on these fish lines."""
    keys = {tag_key(tag) for tag in tags} - {""}
    # All spellings of a tag end alike, which spares reading the rest. SQLite knows the case of ASCII only.
    endings = {re.split("[^0-9]", key)[-1] or re.sub("[^A-Z]", "", key[-1]) for key in keys}
    found: set[str] = set()
    for name in TAG_FIELDS if keys else ():
        alike = functools.reduce(operator.or_, (Q(**{f"{name}__iendswith": each}) for each in endings))
        found.update(fish.order_by().filter(alike).values_list(name, flat=True))
    return {tag for tag in found if tag_key(tag) in keys}


def known_again(fish: QuerySet[Any]) -> Q:
    """`HANDLED_BEFORE`, and the fish of event 2 that only their tags show to be recaptures."""
    unsaid = Q(tag__isnull=False, recaptured=None, capture_event__stage="recovery")
    if not (seen := set(fish.filter(unsaid).values_list("tag", flat=True))):
        return HANDLED_BEFORE
    given = [
        *fish.filter(GIVEN_ITS_TAG).values_list("tag"),
        *fish.filter(GIVEN_ITS_TAG).exclude(second_tag=None).values_list("second_tag"),
        *fish.exclude(new_tag=None).values_list("new_tag"),
    ]
    keys = {tag_key(tag) for (tag,) in given}
    return HANDLED_BEFORE | (unsaid & Q(tag__in=[tag for tag in seen if tag_key(tag) in keys]))


def undated_cautions(fish: QuerySet[Any], left_out_of: str) -> list[Caution]:
    """What to say where some of these fish are known only by their year, and something needs a day."""
    if not (count := fish.filter(date=None).aggregate(fish=Sum("count"))["fish"]):
        return []
    has, is_ = ("has", "is") if count == 1 else ("have", "are")
    return [
        Caution(
            "undated_fish", f"{count:,} fish {has} a year but no date, and {is_} left out of {left_out_of}."
        )
    ]


def removed_upstream(season: Season, species: str) -> QuerySet[Any]:
    """Broodstock and sacrificed fish, but for those taken at the weir or the marking site."""
    return (
        live_records(season, "fish")
        .filter(species=species, capture_event__isnull=False, fate__in=TAKEN)
        .exclude(capture_event__stage="marking")
    )
