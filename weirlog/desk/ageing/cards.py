"""Scale cards, and where each scale stands for one reader."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from weirlog.desk.ageing.readings import SLOTS, own_slot, reading_in, reading_text, slots_filled
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Values
from weirlog.records.definitions.rules import settled_reading
from weirlog.records.reading import live_records, rows_of

_SCALE_AGE = FORMS["scale_age"]


@dataclass
class Scale:
    """One place on a card. It gives a page no reading that its reader may not see."""

    number: int
    reader: str
    fish: list[Values] = field(default_factory=list)
    readings: Values = field(default_factory=lambda: _SCALE_AGE.defaults)

    @cached_property
    def state(self) -> str:
        filled = slots_filled(self.readings)
        if settled_reading(self.readings):
            return "settled"
        if len(filled) == len(SLOTS):
            return "differs"
        if own_slot(self.readings, self.reader):
            return "waiting"
        came_aged = any(fish["age"] or fish["age_error"] for fish in self.fish)
        return "entered" if came_aged and not filled else "to_read"

    @property
    def box(self) -> str:
        """What the reader can type here: their own reading, the joint one, or nothing."""
        if len(slots_filled(self.readings)) == len(SLOTS):
            return "joint"
        return "" if self.state == "settled" else "reading"

    @property
    def box_text(self) -> str:
        slot = "joint" if self.box == "joint" else own_slot(self.readings, self.reader)
        return reading_text(reading_in(self.readings, slot)) if slot else ""

    @property
    def shown_readings(self) -> list[tuple[str, str]]:
        """Each reader's name, with their reading once both are in."""
        return [
            (
                self.readings[f"{slot}_reader"] or "",
                reading_text(reading_in(self.readings, slot)) if self.box == "joint" else "",
            )
            for slot in slots_filled(self.readings)
        ]

    @property
    def age(self) -> str:
        return reading_text(settled_reading(self.readings))


@dataclass
class Card:
    name: str
    scales: list[Scale]

    @cached_property
    def states(self) -> dict[str, int]:
        return dict(Counter(scale.state for scale in self.scales))

    @property
    def date(self) -> str | None:
        return min(
            (fish["date"] for scale in self.scales for fish in scale.fish if fish["date"]), default=None
        )

    @property
    def needs_work(self) -> bool:
        return "to_read" in self.states or "differs" in self.states


def cards_of(season: Season, reader: str, name: str | None = None) -> list[Card]:
    """All of the season's cards in the order of their numbers, or just the one named."""
    which = {"scale_card__isnull": False} if name is None else {"scale_card": name}
    names = ["scale_card", "scale_number", "date", "age", "age_error"]
    names += [] if name is None else ["id", "species", "sex", "length"]
    cards: dict[str, dict[int, Scale]] = defaultdict(dict)

    def scale_of(row: Values) -> Scale:
        card, number = cards[row["scale_card"]], row["scale_number"]
        return card.get(number) or card.setdefault(number, Scale(number, reader))

    for fish in rows_of(live_records(season, "fish").filter(**which, scale_number__isnull=False), names):
        scale_of(fish).fish.append(fish)
    for readings in rows_of(live_records(season, "scale_age").filter(**which), list(_SCALE_AGE.by_name)):
        scale_of(readings).readings = readings
    return [
        Card(each, [cards[each][n] for n in sorted(cards[each])]) for each in sorted(cards, key=card_order)
    ]


def card_order(name: str) -> str:
    """Card 9 comes before card 10."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name)


def agreement(cards: list[Card]) -> tuple[int, int]:
    """Of the scales that both readers aged, how many they aged alike, and how many there are."""
    pairs = [(s.readings["first_age"], s.readings["second_age"]) for card in cards for s in card.scales]
    aged = [first == second for first, second in pairs if first and second]
    return sum(aged), len(aged)
