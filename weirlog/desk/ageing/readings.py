"""Two blind readings of a scale, and a joint one where they differ."""

import re

from weirlog.records.definitions import FORMS, Values
from weirlog.records.errors import RecordError
from weirlog.records.reading import Stored
from weirlog.records.services import Writer
from weirlog.records.services.scale_ages import Reading

SLOTS = ("first", "second")
_TYPED = re.compile(r"([^\se]+)?\s*(?:e\s*(\S+))?", re.IGNORECASE)


def reading_in(values: Values, slot: str) -> Reading:
    return values[f"{slot}_age"], values[f"{slot}_error"]


def reading_text(reading: Reading | None) -> str:
    age, error = reading or (None, None)
    return " ".join(filter(None, (age, error and f"E{error}")))


def parse_reading(text: str, *, is_salmon: bool) -> Reading:
    """An age, an error code such as E3, or both."""
    parts = _TYPED.fullmatch(text.strip())
    if parts is None:
        raise RecordError("Write an age as 1.3, an error as E3, or both as x.3 E3.")
    age = parts[1] and parts[1].lower().replace(",", ".")
    if is_salmon and age and re.fullmatch("[0-9]{2}", age):
        raise RecordError(
            f"{age} would be a total age in years. For a European age, write {age[0]}.{age[1]}."
        )
    return age, parts[2]


def slots_filled(values: Values) -> list[str]:
    return [slot for slot in SLOTS if any(reading_in(values, slot))]


def is_still_blind(record: Stored) -> bool:
    """Until a scale has both readings, none that it has ever had may be shown."""
    return record.form.name == "scale_age" and len(slots_filled(record.values)) < len(SLOTS)


def own_slot(values: Values, username: str) -> str | None:
    return next((slot for slot in slots_filled(values) if values[f"{slot}_reader"] == username), None)


def record_reading(writer: Writer, place: Values, reading: Reading, *, joint: bool) -> None:
    """Store the author's reading, or the joint one, of the scale at a card and fish number."""
    record = writer.find_shared("scale_age", place)
    values = record.values if record else FORMS["scale_age"].defaults
    username, filled = writer.author.user.username, slots_filled(values)
    if joint and len(filled) < len(SLOTS):
        raise RecordError("A joint reading comes after both blind readings.")
    if not joint and len(filled) == len(SLOTS):
        raise RecordError("Both readings are in by now. To change the age, give a joint reading.")
    slot = "joint" if joint else own_slot(values, username) or next(s for s in SLOTS if s not in filled)
    given = {f"{slot}_age": reading[0], f"{slot}_error": reading[1]}
    if not joint:
        given[f"{slot}_reader"] = username if any(reading) else None
    if record is None:
        writer.create("scale_age", place | given)
    else:
        writer.update("scale_age", record.id, given)
