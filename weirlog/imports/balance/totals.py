"""The sums that a person checks against their own spreadsheet before an import is confirmed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from weirlog.imports.layouts.layout import Layout, Row
from weirlog.rules.stages import RUN, Stage, stage_of

_SUMMED = ("count", "live", "dead", "redds", "released", "held")
_GROUPED_BY = ("species", "stage", "kind", "basis")


@dataclass
class Total:
    season: int
    group: str
    rows: int = 0
    first: str = ""
    last: str = ""
    sums: dict[str, int] = field(default_factory=lambda: defaultdict(int))


def totals_of(layout: Layout, year: int, rows: Iterable[Row], species_names: dict[str, str]) -> list[Total]:
    summed = [layout.by_name[name] for name in _SUMMED if name in layout.by_name]
    grouping = [layout.by_name[name] for name in _GROUPED_BY if name in layout.by_name]
    totals: dict[tuple[str | None, ...], Total] = {}
    for _, values in rows:
        # At a weir these are no part of the run, so they must not pass for it in a total.
        stage = stage_of(values.get("maturity")) if layout.name == "counts" else Stage.UNSAID
        apart = "" if stage in RUN else f"{stage.capitalize()}s"
        group = (*(values.get(item.name, item.default) for item in grouping), apart)
        if group not in totals:
            labels = [
                (item.choices or species_names).get(value, value)
                for item, value in zip(grouping, group, strict=False)
                if value and (item.name, value) != ("basis", "counted")
            ]
            totals[group] = Total(year, ", ".join(filter(None, (*labels, apart))) or layout.label)
        total = totals[group]
        total.rows += 1
        if date := values.get("date"):
            total.first, total.last = min(total.first or date, date), max(total.last, date)
        for item in summed:
            if (value := values.get(item.name, item.default)) is not None:
                total.sums["Fish" if item.name == "count" else item.name.capitalize()] += value
        if layout.name == "trap-releases" and "recaptured" in values:
            total.sums["Recaptured"] += values["recaptured"]
        elif values.get("recaptured"):
            total.sums["Recaptures"] += values.get("count", 1)
    return sorted(totals.values(), key=lambda total: total.group)
