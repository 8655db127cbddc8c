"""Dates and times of day, as people and spreadsheets write them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from weirlog.imports.findings import Findings, quoted
from weirlog.records.definitions.parsing import FIRST_YEAR, LAST_YEAR, time_text

DATE_ORDERS = {"mdy": "Month first: 7/31/2026", "dmy": "Day first: 31/7/2026", "ymd": "Year first: 26/7/31"}
_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = r"([0-9]{1,2})[:h]([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)? ?(?:([ap])\.?m?\.?)?"
_TRAILING_TIME = re.compile(
    rf"(?:,? |t)(?P<clock>{_CLOCK}) ?(?P<zone>z|utc|gmt|[-+][0-9]{{2}}:?[0-9]{{2}})?$"
)
_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 30)
_LEAP_YEAR = 2000
_ENOUGH_DAYS = 5
_NOT_A_DATE = "is not a date. Write it as 2026-07-15."


class Day(NamedTuple):
    """A date that may still lack its year, and any time of day that came with it.

    Where it was given as a day `of_year`, the month and day are a leap year's until `date` has the year.
    """

    year: int | None
    month: int
    day: int
    time: str | None = None
    of_year: int | None = None

    def date(self) -> datetime.date:
        if self.of_year and self.year:
            date = datetime.date(self.year, 1, 1) + datetime.timedelta(days=self.of_year - 1)
            if date.year != self.year:
                raise ValueError(f"{self.year} has no day {self.of_year}")
            return date
        return datetime.date(self.year or _LEAP_YEAR, self.month, self.day)


def full_year(digits: str) -> int:
    """Two digits mean the latest such year that is not beyond next year."""
    if len(digits) > 2:
        return int(digits)
    latest = datetime.date.today().year + 1
    return latest - (latest - int(digits)) % 100


def is_year(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{4}", text)) and FIRST_YEAR <= int(text) <= LAST_YEAR


def read_day_of_year(text: str) -> Day:
    """What agencies call a Julian date: 196, or with its year, 2026196. 1 January is day 1."""
    text = _plain(text)
    if re.fullmatch(r"[1-9]\.[0-9]+e\+0?[0-2]", text):
        text = f"{float(text):g}"
    parts = re.fullmatch(r"(?:([0-9]{4})[-/ ]?(?=[0-9]{3}))?([0-9]{1,3})(?:[.,]0+)?", text)
    if parts and 1 <= int(parts[2]) <= 366:
        date = datetime.date(_LEAP_YEAR, 1, 1) + datetime.timedelta(days=int(parts[2]) - 1)
        day = Day(int(parts[1]) if parts[1] else None, date.month, date.day, of_year=int(parts[2]))
        if _exists(day):
            return day
    raise ValueError("is not a day of the year. Write it as 196 or 2026196, with 1 January as day 1.")


def read_time(text: str) -> str:
    text = _plain(text)
    if re.fullmatch(r"0[.,]([0-9]{3,}|25|5|75)", text):  # A spreadsheet's fraction of a day.
        return time_text(_from_serial(text).time())
    if re.fullmatch("[0-9]{3,4}", text):
        text = f"{text[:-2]}:{text[-2:]}"
    text = re.sub(
        r"^([0-9]{1,2}) ?([ap]m)$", r"\1:00\2", {"noon": "12:00", "midnight": "0:00"}.get(text, text)
    )
    clock = re.fullmatch(_CLOCK, text)
    try:
        if clock and not (clock[4] == "a" and int(clock[1]) > 12):
            hour = int(clock[1])
            if clock[4] and hour <= 12:
                hour = hour % 12 + (12 if clock[4] == "p" else 0)
            return time_text(datetime.time(hour, int(clock[2]), int(clock[3] or 0)))
    except ValueError:
        pass
    raise ValueError("is not a time of day. Write it as 08:30.")


@lru_cache(maxsize=20_000)
def readings(text: str) -> dict[str, Day]:
    """What the text means under each order of day, month and year that fits it."""
    text, time = _WEEKDAY.sub("", _plain(text)), None
    if timed := _TRAILING_TIME.search(text):
        try:
            text, time = text[: timed.start()], read_time(timed["clock"])
        except ValueError:
            return {}
    if re.fullmatch(r"[1-6][0-9]{4}([.,][0-9]+)?", text):
        moment = _from_serial(text)
        text, time = moment.date().isoformat(), time_text(moment.time())
    found = {}
    for order, (year, month, day) in _arrangements(text).items():
        if len(day) <= 2 and len(year) in (0, 2, 4):
            # Exports write a plain date as midnight.
            reading = Day(
                full_year(year) if year else None, int(month), int(day), None if time == "00:00" else time
            )
            if _exists(reading):
                found[order] = reading
    return found


def is_date(text: str) -> bool:
    return bool(readings(text))


def is_calendar_date(text: str) -> bool:
    """Written as a date, and not as a number that could be one."""
    return is_date(text) and not re.fullmatch(r"[0-9]+([.,][0-9]*)?", text)


def is_time(text: str) -> bool:
    try:
        return bool(read_time(text))
    except ValueError:
        return False


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text[:80]).lower().split())


def _from_serial(text: str) -> datetime.datetime:
    return _SPREADSHEET_EPOCH + datetime.timedelta(seconds=round(float(text.replace(",", ".")) * 86_400))


def _arrangements(text: str) -> dict[str, tuple[str, str, str]]:
    if re.fullmatch("[0-9]{8}", text):
        return dict.fromkeys(DATE_ORDERS, (text[:4], text[4:6], text[6:]))
    text = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text)
    if not re.fullmatch(r"[0-9a-z][-–0-9a-z/., ']*", text):
        return {}
    parts = re.findall("[0-9]+|[a-z]+", text)
    numbers = [part for part in parts if part.isdigit()]
    names = [part for part in parts if not part.isdigit()]
    if len(parts) not in (2, 3) or len(names) > 1 or any(name not in MONTHS for name in names):
        return {}
    if names:
        day, year = (*numbers, "")[:2]
        if len(day) == 4 and year:
            day, year = year, day
        return dict.fromkeys(DATE_ORDERS, (year, str(MONTHS[names[0]]), day))
    first, second, third = (*numbers, "")[:3]
    if len(first) == 4 and third:
        return dict.fromkeys(DATE_ORDERS, (first, second, third))
    orders = {"mdy": (third, first, second), "dmy": (third, second, first)}
    return {**orders, "ymd": (first, second, third)} if len(first) == len(third) == 2 else orders


def _exists(day: Day) -> bool:
    try:
        return day.year != 0 and FIRST_YEAR <= day.date().year <= LAST_YEAR
    except (ValueError, OverflowError):
        return False


def _span(days: Iterable[Day]) -> int:
    dates = [day.date() for day in days]
    return (max(dates) - min(dates)).days if dates else 0


class DateReader:
    """Reads one file's dates, all in one order. Those that read one way, such as 7/31, tell which."""

    def __init__(self, texts: Iterable[str], hinted_order: str, findings: Findings) -> None:
        self._findings = findings
        self._readings = {text: readings(text) for text in texts}
        given = findings.answers.get("date-order", "")
        self._orders = [given] if given in DATE_ORDERS else self._fitting_orders(hinted_order)

    def _fitting_orders(self, hinted: str) -> list[str]:
        found = [reading for reading in self._readings.values() if reading]
        orders = [order for order in DATE_ORDERS if all(order in reading for reading in found)]
        if hinted in orders:
            return [hinted]
        spans = {order: _span(reading[order] for reading in found) for order in orders}
        # Two-digit years seldom come first: that is a rival only where it makes a tighter season.
        if len(orders) > 1 and spans.get("ymd", -1) >= min(
            spans[order] for order in orders if order != "ymd"
        ):
            orders.remove("ymd")
        orders = self._among_known_days(orders, found) or orders
        return [] if len(orders) == 1 and self._rests_on_one_slip(orders[0], found) else orders

    @staticmethod
    def _among_known_days(orders: list[str], found: list[dict[str, Day]]) -> list[str]:
        """The one order, if just one does, that puts typed dates among those that a workbook is sure of."""
        sure = [
            reading["mdy"].date()
            for reading in found
            if len(reading) == 3 and len(set(reading.values())) == 1
        ]
        if len(orders) < 2 or len(sure) < _ENOUGH_DAYS:
            return []
        fitting = [
            order
            for order in orders
            if all(min(sure) <= reading[order].date() <= max(sure) for reading in found)
        ]
        return fitting if len(fitting) == 1 else []

    @staticmethod
    def _rests_on_one_slip(order: str, found: list[dict[str, Day]]) -> bool:
        """Whether a lone date, perhaps mistyped, would scatter a run of days over as many months."""
        other = "dmy" if order == "mdy" else "mdy"
        either = [reading for reading in found if other in reading]
        return (
            len(found) - len(either) == 1
            and len(either) >= 4
            and 5 * _span(reading[other] for reading in either) < _span(reading[order] for reading in either)
        )

    def read(self, text: str, place: str, *, may_ask: bool = True) -> Day | None:
        """The day, or None while the question of the order is open."""
        found = self._readings.get(text) or readings(text)
        days = (
            {found[order] for order in self._orders if order in found}
            if self._orders
            else set(found.values())
        )
        if re.fullmatch("[0-9]{1,3}", text) and int(text) > 31:
            raise ValueError(f"{_NOT_A_DATE} For days of the year, map the column to day_of_year.")
        if not days:
            raise ValueError(f"is not a date in the order {self._orders[0]}." if found else _NOT_A_DATE)
        if len(days) > 1 or (not self._orders and len(found) < 2):
            if not may_ask:
                raise ValueError("reads in two ways.")
            ways = " or ".join(sorted(f"{day.day} {day.date():%B} {day.year or ''}".strip() for day in days))
            mixed = "" if self._orders else ", and the file's dates do not agree on an order"
            self._findings.ask(
                f"{place}: the date {quoted(text)} reads as {ways}{mixed}. Which comes first, day or month?",
                "date-order",
                {order: DATE_ORDERS[order] for order in self._orders or DATE_ORDERS},
            )
            return None
        if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
            self._findings.note("Dates given as numbers were read as a spreadsheet counts days, from 1900.")
        if (timed := _TRAILING_TIME.search(_plain(text))) and timed["zone"]:
            self._findings.note("Times marked with a zone, such as Z, were taken as local time, as written.")
        return days.pop()
