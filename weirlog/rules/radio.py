"""When two spellings are one radio tag. What the crew typed is stored, and these keys are compared."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from weirlog.rules.tags import tag_key

_NUMBER = re.compile(r"([0-9]*)(?:[.,]([0-9]*))? ?(?:MHZ|KHZ)?")
# Fish tags transmit between 30 and 300 MHz, so a whole number of this size is in kilohertz.
_KILOHERTZ = re.compile(r"[3-9][0-9]{4}|[12][0-9]{5}")

RadioKey = tuple[str, str]


def frequency_key(frequency: str | None) -> str:
    """151.22, 151.220 and 151220 are one. A crew's short form, such as 220, is not taken for any of them."""
    text = (frequency or "").strip().upper()
    number = _NUMBER.fullmatch(text)
    if number is None or not (number[1] or number[2]):
        return text
    whole, decimals = number[1].lstrip("0") or "0", number[2] or ""
    if _KILOHERTZ.fullmatch(whole):
        whole, decimals = whole[:-3], whole[-3:] + decimals
    return f"{whole}.{decimals}".rstrip("0").rstrip(".")


def code_key(code: str | None) -> str:
    return tag_key(code)


def radio_key(frequency: str | None, code: str | None) -> RadioKey:
    return frequency_key(frequency), code_key(code)


def key_of(row: Mapping[str, Any]) -> RadioKey:
    """Of a radio tag or a detection."""
    return radio_key(row["frequency"], row["code"])


def radio_names(rows: Iterable[Mapping[str, Any]]) -> dict[RadioKey, str]:
    """Each tag's name, such as 151.220-07, as the first of these rows to have it spells it."""
    names: dict[RadioKey, str] = {}
    for row in rows:
        names.setdefault(key_of(row), "-".join(filter(None, (row["frequency"], row["code"]))))
    return names
