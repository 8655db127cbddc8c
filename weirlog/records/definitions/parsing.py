"""Check values against their form, and put them in their one stored spelling.

This is strict: it takes what JSON or a web form sends. The spellings of spreadsheets belong to `imports`.
"""

import datetime
import math
import re
import uuid
from collections.abc import Callable, Mapping
from typing import Any

from weirlog.records.definitions.fields import Field, Form, Values
from weirlog.records.errors import RecordError

AGE_PATTERN = re.compile(r"[0-9]{1,2}|(?!x\.x)([0-9]{1,2}|x)\.([0-9]{1,2}|x)")
ID_PATTERN = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_DATE_PATTERN = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_TIME_PATTERN = re.compile(r"[0-9]{2}:[0-9]{2}(:[0-9]{2})?")
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
FIRST_YEAR, LAST_YEAR = 1850, 2200
_ID = Field("id", "Id", "record")
_REASON = Field("reason", "Reason", "text", default="", max_length=2000)


def parse_values(form: Form, raw: Mapping[str, Any]) -> Values:
    """The given fields in their stored spelling. A blank takes the field's default."""
    values: Values = {}
    faults: dict[str, str] = {}
    for name, value in raw.items():
        field = form.by_name.get(name)
        if field is None:
            faults[_shown(name)] = (
                f"{form.label} has no field {_shown(name)}. Use: {', '.join(form.by_name)}."
            )
            continue
        try:
            values[name] = parse_value(field, value)
        except ValueError as fault:
            faults[name] = f"{field.label}: {_shown(value)} {fault}"
    if faults:
        raise RecordError.in_fields(faults)
    return values


def parse_value(field: Field, value: Any) -> Any:
    """One value in its stored spelling. The ValueError's text continues a sentence about the value."""
    if isinstance(value, str):
        value = value.strip()
    if value is None or value == "" or value == []:
        return field.default
    return _PARSERS[field.kind](field, value)


def parse_id(value: Any) -> str:
    try:
        return _id(_ID, value)
    except ValueError as fault:
        raise RecordError.in_fields({"id": f"{_shown(value)} {fault}"}) from None


def parse_reason(value: Any) -> str:
    """Why a change was made."""
    try:
        return parse_value(_REASON, value)
    except ValueError as fault:
        raise RecordError.in_fields({"reason": f"Reason: {_shown(value)} {fault}"}) from None


def _shown(value: Any) -> str:
    text = _UNSTORABLE.sub("?", str(value))
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def _text(field: Field, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("must be sent as text, so that zeros at either end are kept.")
    if _UNSTORABLE.search(value):
        raise ValueError("holds a character that cannot be stored. Type it again.")
    if len(value) > field.max_length:
        raise ValueError(f"is longer than {field.max_length} characters. Shorten it.")
    return value


def _age(field: Field, value: Any) -> str:
    if not AGE_PATTERN.fullmatch(_text(field, value)):
        raise ValueError("is not an age. Write it as 1.3, as 1.x if half was read, or as a total such as 4.")
    return value


def _decimal(field: Field, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise ValueError("is not a number. Use digits, with a point for decimals.")
    if field.limits and not field.limits[0] <= number <= field.limits[1]:
        low, high = field.limits
        raise ValueError(
            f"is impossible. Give a value from {low:,.0f} to {high:,.0f} {field.unit}".strip() + "."
        )
    return int(number) if number.is_integer() else number


def _integer(field: Field, value: Any) -> int:
    number = _decimal(field, value)
    if not isinstance(number, int):
        raise ValueError("must be a whole number.")
    return number


def _boolean(field: Field, value: Any) -> bool:
    if isinstance(value, bool):
        return value
    if value in ("true", "false"):
        return value == "true"
    raise ValueError("must be true or false.")


def _date(field: Field, value: Any) -> str:
    text = str(value)
    try:
        if (
            _DATE_PATTERN.fullmatch(text)
            and FIRST_YEAR <= datetime.date.fromisoformat(text).year <= LAST_YEAR
        ):
            return text
    except ValueError:
        pass
    raise ValueError(f"is not a date from {FIRST_YEAR} to {LAST_YEAR}. Write it as 2026-07-15.")


def _time(field: Field, value: Any) -> str:
    try:
        if _TIME_PATTERN.fullmatch(str(value)):
            return time_text(datetime.time.fromisoformat(str(value)))
    except ValueError:
        pass
    raise ValueError("is not a time of day. Write it as 08:30, on the 24-hour clock.")


def time_text(time: datetime.time) -> str:
    return time.isoformat("seconds" if time.second else "minutes")


def _choice(field: Field, value: Any) -> str:
    if not isinstance(value, str) or value not in field.choices:
        raise ValueError(f"is not a choice. Use one of: {', '.join(field.choices)}.")
    return value


def _codes(field: Field, value: Any) -> list[str] | None:
    if not isinstance(value, list | tuple) or len(value) > 20:
        raise ValueError("must be a list of at most 20 codes.")
    return sorted({_text(field, code).strip() for code in value} - {""}) or None


def _id(field: Field, value: Any) -> str:
    if isinstance(value, str) and ID_PATTERN.fullmatch(value):
        return value
    try:
        return str(value if isinstance(value, uuid.UUID) else uuid.UUID(str(value)))
    except ValueError:
        raise ValueError("is not an id. Give the UUID.") from None


_PARSERS: dict[str, Callable[[Field, Any], Any]] = {
    "text": _text,
    "age": _age,
    "integer": _integer,
    "decimal": _decimal,
    "boolean": _boolean,
    "date": _date,
    "time": _time,
    "choice": _choice,
    "code": _text,
    "codes": _codes,
    "site": _id,
    "reach": _id,
    "record": _id,
}
