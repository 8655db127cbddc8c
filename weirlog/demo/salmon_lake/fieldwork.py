"""A simulated crew following the Salmon Lake plan: the weir, the lake seine and the scale readings."""

import datetime
import itertools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from weirlog.demo.salmon_lake.river import Coho, Water
from weirlog.projects.models import Site, TagLot
from weirlog.records.services import Writer

# The plan's weekly punches. Lower left comes round again in the last two days.
PUNCHES = (
    "LLOP",
    "LCOP",
    "LUOP",
    "RLOP",
    "RCOP",
    "RUOP",
    "LLOP2",
    "LCOP2",
    "LUOP2",
    "RLOP2",
    "RCOP2",
    "LLOP",
)
FISH_A_CARD = 10
_SCALES_EVERY = 8
_SLIPS_PAST = 0.04
_TAG_LOSS = 0.03
_SEINE_CATCH = 0.08
_BROODSTOCK_SHARE = 0.6
Line = dict[str, Any]


@dataclass
class WeirLog:
    """Writes one season's weir days. A flood's first day is partly counted, and the rest not at all."""

    writer: Writer
    site: Site
    first_day: datetime.date
    water: Water
    flood: range

    def date(self, day: int) -> str:
        return (self.first_day + datetime.timedelta(days=day)).isoformat()

    def share_counted(self, day: int) -> float:
        return 1 if day not in self.flood else 0.3 if day == self.flood.start else 0

    def open_day(self, day: int) -> str:
        rain = self.water.rain[day]
        values: Line = {
            "date": self.date(day),
            "site": self.site.id,
            "water_depth": float(self.water.depth[day]),
            "water_temperature": float(self.water.temperature[day]),
            "weather": "heavy_rain"
            if rain > 25
            else "rain"
            if rain > 2
            else "overcast"
            if day % 3
            else "clear",
            "holes_inspected": day not in self.flood,
            "fish_tight": day not in self.flood,
        }
        if day in self.flood:
            values["status"] = "partial" if self.share_counted(day) else "not_counted"
            values["outage_hours"] = round(24 * (1 - self.share_counted(day)))
            values["comment"] = "High water sank the floating panels."
        return self.writer.create("weir_day", values).id

    def tally(self, sheet: str, species: str, fish: int, day: int) -> None:
        if counted := round(fish * self.share_counted(day)):
            self.writer.create("weir_count", {"weir_day": sheet, "species": species, "count": counted})


@dataclass
class Crew:
    """Handles fish, and keeps its lines until the season is written, so that slips can be put in first."""

    weir_tags: TagLot
    lake_tags: TagLot
    rng: np.random.Generator
    at_weir: list[Line] = field(default_factory=list)
    in_lake: list[Line] = field(default_factory=list)
    scales: list[tuple[Line, Coho]] = field(default_factory=list)
    used: dict[str, int] = field(default_factory=dict)

    def work_the_weir(self, sheet: str, day: int, arrivals: list[Coho], share_counted: float) -> None:
        for fish in arrivals:
            if self.rng.random() >= share_counted * (1 - _SLIPS_PAST):
                continue
            line: Line = {
                "weir_day": sheet,
                "condition": "BRT" if day < 35 or self.rng.random() < 0.6 else "BLU",
            }
            line |= self._sample(fish, self.weir_tags)
            self.at_weir.append(line)
            if fish.removed:
                continue
            fish.punch = line["mark_given"] = PUNCHES[day // 7]
            fish.tag_lost = self.rng.random() < _TAG_LOSS
            if len(self.at_weir) % _SCALES_EVERY == 0:
                card, place = divmod(len(self.scales), FISH_A_CARD)
                line |= {"scale_card": f"{card + 1:03d}", "scale_number": place + 1}
                self.scales.append((line, fish))

    def seine(self, sheet: str, day: int, run: list[Coho], *, broodstock: bool) -> None:
        for fish in run:
            if fish.removed or fish.arrival >= day or self.rng.random() >= _SEINE_CATCH:
                continue
            line: Line = {"capture_event": sheet, "condition": "BLU" if day - fish.arrival < 14 else "DRK"}
            line["recaptured"] = fish.tag is not None
            if fish.tag is None:
                line |= self._sample(fish, self.lake_tags)
            else:
                line |= self._described(fish) | {"marks_seen": [fish.punch] if fish.punch else []}
                if fish.tag_lost:
                    fish.tag, fish.colour, fish.tag_lost = (
                        self._next_tag(self.lake_tags),
                        self.lake_tags.colour,
                        False,
                    )
                    line |= {"tag_lost": True, "new_tag": fish.tag, "new_tag_colour": fish.colour}
                else:
                    line |= {"tag": fish.tag, "tag_colour": fish.colour}
            adult = not fish.age.endswith("0")
            if broodstock and adult and line["recaptured"] and self.rng.random() < _BROODSTOCK_SHARE:
                fish.removed, line["fate"] = True, "broodstock"
            self.in_lake.append(line)

    def read_scales(self, *, read_twice: int, read_once: int) -> list[Line]:
        """The oldest cards have both readings, the next have one, and the rest wait."""
        readings = []
        for index, (line, fish) in enumerate(self.scales[: read_twice + read_once]):
            reading = {name: line[name] for name in ("scale_card", "scale_number")} | {
                "first_reader": "Reader A"
            }
            readings.append(reading)
            regenerated = self.rng.random() < 0.08
            seen = ("error", "3") if regenerated else ("age", fish.age)
            reading[f"first_{seen[0]}"] = seen[1]
            if index >= read_twice:
                continue
            reading |= {"second_reader": "Reader B", f"second_{seen[0]}": seen[1]}
            if not regenerated and index % 14 == 5:
                # The winters in fresh water are the hard part to read.
                reading["second_age"] = f"{3 - int(fish.age[0])}{fish.age[1:]}"
                if index >= read_twice - 3 * FISH_A_CARD:
                    continue
                reading["joint_age"] = fish.age
            line["age_error" if regenerated else "age"] = seen[1]
        return readings

    def _described(self, fish: Coho) -> Line:
        length = 5 * round((fish.length + self.rng.normal(0, 3)) / 5)
        return {
            "species": "coho",
            "sex": fish.sex,
            "length": length,
            "length_type": "MEF",
            "maturity": "jack" if fish.age.endswith("0") else "adult",
            "adipose_clipped": fish.hatchery,
        }

    def _sample(self, fish: Coho, lot: TagLot) -> Line:
        """A fish with no adipose fin is a hatchery stray, and its head goes to the tag lab."""
        if fish.hatchery:
            fish.removed = True
            return self._described(fish) | {
                "fate": "sacrificed",
                "head_tag": str(540_000 + self._next("head")),
            }
        fish.tag, fish.colour = self._next_tag(lot), lot.colour
        return self._described(fish) | {"tag": fish.tag, "tag_colour": fish.colour}

    def _next_tag(self, lot: TagLot) -> str:
        return lot.tag(lot.first + self._next(lot.colour) - 1)

    def _next(self, series: str) -> int:
        self.used[series] = self.used.get(series, 0) + 1
        return self.used[series]


def make_slips(crew: Crew) -> None:
    """A few of the mistakes that cold hands make, for the review queue to find."""
    seen_again = {line.get("tag") for line in crew.in_lake}
    seen_once = [line for line in crew.at_weir if line.get("tag") and line["tag"] not in seen_again]
    # One number is written twice, which leaves the next one skipped.
    first, second = next(
        pair for pair in itertools.pairwise(seen_once[900:]) if int(pair[1]["tag"]) - int(pair[0]["tag"]) == 1
    )
    second["tag"] = first["tag"]
    last_weeks = seen_once[-40]
    last_weeks["mark_given"] = PUNCHES[PUNCHES.index(last_weeks["mark_given"]) - 1]
    misread = next(line for line in seen_once[300:] if line.get("age") == "1.1")
    misread["length"] -= 300
    resexed = next(
        line
        for line in reversed(crew.in_lake)
        if line["sex"] == "F" and line.get("marks_seen") and line.get("tag")
    )
    resexed["sex"] = "M"
