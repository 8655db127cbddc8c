"""Keep each fish's age in step with its scale's settled reading, whichever is written first."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Values
from weirlog.records.definitions.rules import settled_reading
from weirlog.records.models import Change
from weirlog.records.reading import Stored, live_records, rows_of
from weirlog.records.services.author import Author
from weirlog.records.services.store import Store
from weirlog.rules.tags import tag_key

Place = tuple[str, int]
Reading = tuple[str | None, str | None]

_UNAGED: Reading = (None, None)
_PLACING = {"scale_card", "scale_number", "voided"}
_CARDS_A_QUERY = 500


class ScaleAges:
    """Watches one transaction's changes, and at its end gives the fish concerned their ages."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._places: set[Place] = set()
        self._read_before: dict[Place, Reading | None] = {}
        self._moved_from: dict[str, Place] = {}
        self._aged_here: set[str] = set()

    def note(self, record: Stored, action: str, before: Values, after: Values) -> None:
        if record.form.name not in ("fish", "scale_age"):
            return
        if not (record.values["scale_card"] or "scale_card" in before):
            return
        then = {**record.values, "voided": record.voided, **before}
        old, new = _place(then), _place(record.values)
        if record.form.name == "scale_age":
            if old and action != Change.Action.CREATE:
                self._read_before.setdefault(old, None if then["voided"] else settled_reading(then))
        else:
            if after.keys() & {"age", "age_error"}:
                self._aged_here.add(record.id)
            if not after.keys() & _PLACING:
                return
            if old and old != new:
                self._moved_from.setdefault(record.id, old)
        self._places.update(filter(None, (old, new)))

    def carry(self, author: Author) -> None:
        """An age that was typed on a fish gives way only to a reading made since. A check flags the rest."""
        if not self._places:
            return
        self._store.flush()
        settled = self._settled_now()
        if not (settled or self._read_before):
            return
        ages: dict[str, Reading] = {}
        for fish_id, place in self._moved_from.items():
            if fish_id not in self._aged_here and self._age_of(fish_id) == settled.get(place):
                ages[fish_id] = _UNAGED
        for place, fish_id, age in self._fish_at_places():
            now = settled.get(place)
            before = self._read_before.get(place, now)
            if fish_id in self._aged_here:
                continue
            if now and (now != before or ages.get(fish_id, age) == _UNAGED):
                ages[fish_id] = now
            elif before and not now and age[0] == before[0]:
                ages[fish_id] = _UNAGED
        self._write(ages, replace(author, reason=author.reason or "From the scale's readings."))

    def _settled_now(self) -> dict[Place | None, Reading]:
        names = list(FORMS["scale_age"].by_name)
        scales = live_records(self._store.season, "scale_age")
        return {
            _place(values): reading
            for cards in self._cards()
            for values in rows_of(scales.filter(scale_card__in=cards), names)
            if (reading := settled_reading(values))
        }

    def _fish_at_places(self) -> Iterator[tuple[Place, str, Reading]]:
        lines = defaultdict(list)
        names = ("scale_card", "scale_number", "id", "tag", "age", "age_error")
        for cards in self._cards():
            fish = live_records(self._store.season, "fish").filter(scale_card__in=cards)
            for card, number, *line in select_rows(fish, names):
                if (card, number) in self._places:
                    lines[card, number].append(line)
        for place, claims in lines.items():
            # Where two fish claim one place on a card, there is no telling whose scale it is.
            if len({tag_key(tag) or fish_id for fish_id, tag, *_ in claims}) == 1:
                yield from ((place, fish_id, (age, error)) for fish_id, _, age, error in claims)

    def _cards(self) -> Iterator[list[str]]:
        cards = sorted({card for card, _ in self._places})
        return (cards[start : start + _CARDS_A_QUERY] for start in range(0, len(cards), _CARDS_A_QUERY))

    def _fish(self, fish_id: str) -> Stored:
        fish = self._store.get(FORMS["fish"], fish_id)
        assert fish is not None
        return fish

    def _age_of(self, fish_id: str) -> Reading:
        values = self._fish(fish_id).values
        return values["age"], values["age_error"]

    def _write(self, ages: dict[str, Reading], author: Author) -> None:
        """Past the validator: an oddity elsewhere on a fish's line must not undo a tablet's whole sync."""
        self._store.preload(FORMS["fish"], ages)
        for fish_id, reading in ages.items():
            fish = self._fish(fish_id)
            given = zip(("age", "age_error"), reading, strict=True)
            if after := {name: value for name, value in given if fish.values[name] != value}:
                self._store.change(fish, Change.Action.UPDATE, after, author)


def _place(values: Values) -> Place | None:
    card, number = values["scale_card"], values["scale_number"]
    return (card, number) if card and number else None
