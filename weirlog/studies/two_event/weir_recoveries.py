"""A weir as event 2, for fish that were marked below it."""

from collections import Counter
from typing import Any

from django.db.models import QuerySet

from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import of_stages
from weirlog.rules.passage import TAKEN
from weirlog.rules.stages import RUN, is_jack

EVERY_WEIR = "*"


class RecoveryWeirs:
    """`choice` is a weir's name, EVERY_WEIR, or blank for none."""

    def __init__(self, season: Season, species: str, choice: str) -> None:
        days = live_records(season, "weir_day").order_by()
        self.days = {"": days.none(), EVERY_WEIR: days}.get(choice, days.filter(site__name=choice))
        if choice and not self.days.exists():
            where = "" if choice == EVERY_WEIR else f" at {choice}"
            raise NotReady(f"There are no weir days{where}. Enter some, or change “Weir in event 2”.")
        here = {"species": species, "weir_day__in": self.days}
        self._counts = of_stages(live_records(season, "weir_count").filter(**here), RUN)
        sampled = of_stages(live_records(season, "fish").filter(**here), RUN)
        # A carcass that washes on to a weir was inspected on its way up.
        self.inspected: QuerySet[Any] = sampled.exclude(fate="carcass")

    def passed_unsampled(self) -> list[Json]:
        """Nobody can see a tag on fish that are estimated by eye or calculated, so those are left out."""
        return self._beyond_samples(self._counts.filter(kind="passed_up", basis="counted"), ("released",))

    def removals(self) -> list[Json]:
        taken = rows_of(self.inspected.filter(fate__in=TAKEN), ("fate", "count", "length", "maturity"))
        tallied = self._beyond_samples(self._counts.filter(kind="removed"), TAKEN)
        return [*taken, *({"fate": "other", "length": None, **line} for line in tallied)]

    def _beyond_samples(self, counts: QuerySet[Any], fates: tuple[str, ...]) -> list[Json]:
        """Tallies by day, less the sampled fish on days whose counts include them."""
        names = ("date", "weir_day__site__name", "maturity", "count")
        included = self.inspected.filter(fate__in=fates, weir_day__counts_include_sampled=True)
        days: dict[tuple[str, str], Counter[bool]] = {}
        for sign, lines in ((1, counts), (-1, included)):
            for date, site, maturity, count in select_rows(lines, names):
                days.setdefault((date, site), Counter())[is_jack(maturity)] += sign * (count or 0)
        found = []
        for (date, site), fish in sorted(days.items()):
            # Jacks may be told apart in the hand and not in the tally, or the other way round.
            total = max(fish.total(), 0)
            jacks = min(max(fish[True], 0), total)
            for maturity, count in (("jack", jacks), (None, total - jacks)):
                if count:
                    found.append({"date": date, "location": site, "maturity": maturity, "count": count})
        return found
