"""How numbers and dates are written, on pages and in documents."""

import datetime
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from string import ascii_lowercase
from typing import Any
from zoneinfo import ZoneInfo

from weirlog.projects.models import Project
from weirlog.reports.blocks import Column, Link, Table

BLANK = "–"
_COMMON_NOUNS = ("Sockeye", "Coho", "Pink", "Chum", "Steelhead", "Cutthroat")


def number(value: float | None, decimals: int = 0) -> str:
    """With thousands marks, and halves rounded up, as Excel and the reports do."""
    if value is None:
        return BLANK
    if abs(value) >= 1e15:
        return f"{value:.3g}"
    rounded = Decimal(str(value)).quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    return f"{rounded + 0:,}".replace("-", "−")


def percent(share: float | None, decimals: int = 0) -> str:
    return BLANK if share is None else f"{number(share * 100, decimals)}%"


def set_percent(share: float) -> str:
    """A goal or a confidence level as it was set, so that 7.5% does not become 8%."""
    return f"{share * 100:g}%"


def p_value(p: float | None) -> str:
    return "<0.001" if p is not None and p < 0.001 else number(p, 3)


def p_relation(p: float | None) -> str:
    """What follows "P" in a sentence: "= 0.040" or "< 0.001"."""
    return f"= {p_value(p)}".replace("= <", "< ")


def se_note(written: str) -> str:
    """The brackets that follow an estimate, from its SE as written. Nothing, if that is blank."""
    return "" if written == BLANK else f" (SE {written})"


def interval_words(lower: float | None, upper: float | None, unbounded: str = "or more") -> str:
    return f"95% interval {number(lower)} {unbounded if upper is None else f'to {number(upper)}'}"


def plural(count: int, noun: str) -> str:
    """1 survey, 2 surveys."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def day(date: datetime.date | str | None, *, year: bool = False) -> str:
    if not date:
        return BLANK
    date = datetime.date.fromisoformat(str(date))
    return f"{date.day} {date:%b %Y}" if year else f"{date.day} {date:%b}"


def date_range(first: datetime.date | str, last: datetime.date | str) -> str:
    """The first day has its year only where that differs from the last's."""
    return f"{day(first, year=str(first)[:4] != str(last)[:4])} to {day(last, year=True)}"


def with_days(label: str) -> str:
    """A stratum's name, which the engine writes with ISO dates, with its days as all others are written."""
    return re.sub(r"\d{4}-\d\d-\d\d", _day_if_real, label)


def _day_if_real(found: re.Match[str]) -> str:
    try:
        return day(found[0])
    except ValueError:
        return found[0]


def moment(when: datetime.datetime, project: Project) -> str:
    """In the project's time zone."""
    local = when.astimezone(ZoneInfo(project.time_zone))
    return f"{day(local.date(), year=True)}, {local:%H:%M %Z}"


def listed(words: Sequence[str]) -> str:
    """A, B and C."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def species_words(label: str) -> str:
    """A species' name within a sentence, where only a proper name such as Chinook keeps its capital."""
    return label.lower() if label.partition(" ")[0] in _COMMON_NOUNS else label


def cell_value(cell: Any) -> Any:
    return cell.value if isinstance(cell, Link) else cell


def cell_text(cell: Any, column: Column) -> str:
    value = cell_value(cell)
    if value is None:
        return BLANK
    if column.format in ("date", "day"):
        try:
            return day(value, year=column.format == "date")
        except ValueError:
            return str(value)
    if column.format == "text" or isinstance(value, str):
        return str(value)
    if column.format == "p":
        return p_value(value)
    return (percent if column.format == "percent" else number)(value, column.decimals)


def footnote_letters(table: Table) -> dict[str, str]:
    """Each distinct footnote's letter, in the order of the rows."""
    texts = dict.fromkeys(text for _, text in sorted(table.footnotes.items()))
    return dict(zip(texts, ascii_lowercase, strict=False))
