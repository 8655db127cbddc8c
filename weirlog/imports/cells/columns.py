"""Read a column's cells as values of its field, asking about each one that cannot be read."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from weirlog.imports.cells import spellings
from weirlog.imports.cells.ages import AgeReader, error_code
from weirlog.imports.cells.codes import Codebook, read_together
from weirlog.imports.cells.dates import DateReader, full_year, is_calendar_date, read_day_of_year, read_time
from weirlog.imports.cells.dates import readings as date_readings
from weirlog.imports.cells.faults import Fault, Faults, ask_about_faults, note_faults
from weirlog.imports.cells.numbers import NumberReader, is_number, readings
from weirlog.imports.findings import Findings, quoted, row_list
from weirlog.imports.grid import visible_text
from weirlog.imports.typed_cells import DateCell
from weirlog.imports.words import key, words
from weirlog.records.definitions import FORMS, Field, Values
from weirlog.records.definitions.parsing import parse_value
from weirlog.records.definitions.spreadsheet_text import unguarded

_SPREADSHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|N/A)|Err:\d+")
_MANGLED_TO_DATE = re.compile(r"\d{1,2}-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d{2}")
_MISSING_VALUE_CODE = re.compile(r"-9{3,}([.,]0*)?")
_IDENTIFIERS = (
    "tag",
    "new_tag",
    "second_tag",
    "frequency",
    "code",
    "scale_card",
    "genetic_vial",
    "head_tag",
    "history",
    "source_id",
)
_LABELS = ("site", "reach", "location", "stratum")
_TALLIES = ("count", "live", "dead", "redds", "released", "recaptured", "unmarked")
_MATURITY = FORMS["fish"].by_name["maturity"]
_AGE_ERROR = FORMS["fish"].by_name["age_error"]
_MOST_ROWS_OF_TAG_ZERO = 10


class Several(dict[str, Any]):
    """The values of a cell that settles other fields too, such as a tag that reads "TL"."""


class ColumnReader:
    """`exact` is for Weirlog's own exports, where text means just what it says. `guarded` is for CSV.

    What cannot be read of an `incidental` field is left blank with a note, and not asked about.
    """

    def __init__(
        self,
        numbers: NumberReader,
        dates: DateReader,
        codebook: Codebook,
        findings: Findings,
        *,
        exact: bool = False,
        guarded: bool = False,
        incidental: Collection[str] = (),
    ) -> None:
        self._numbers = numbers
        self._dates = dates
        self._codebook = codebook
        self._findings = findings
        self._exact = exact
        self._guarded = guarded
        self._incidental = () if exact else incidental

    def read(
        self,
        field: Field,
        cells: Sequence[str],
        rows: Sequence[int],
        *,
        name: str,
        unit: str = "",
        fractions: bool = False,
    ) -> list[Any]:
        """A value for each cell. Each distinct text is read once. `fractions` lets counts have them."""
        first_rows = dict(zip(reversed(cells), reversed(rows), strict=True))
        texts = list(dict.fromkeys(cells))
        convert = self._converter(replace(field, kind="decimal") if fractions else field, texts, name, unit)
        values: Values = {"": None}
        if field.name == "tag" and not self._exact and cells.count("0") > _MOST_ROWS_OF_TAG_ZERO:
            self._findings.note(f"Column {quoted(name)} has 0 on many rows, which was read as no tag.")
            values["0"] = None
        if "passed_down" in field.choices and not self._exact:
            values |= _directions(
                [text for text in texts if f"value:kind:{text}" not in self._findings.answers]
            )
        if field.name in spellings.TOGETHER and not self._exact:
            values |= self._read_together(field, texts, name)
        faults: dict[str, Fault] = {}
        shown = quoted(name)
        for text in [text for text in texts if text not in values]:
            place = f"Row {first_rows[text]}, column {shown}" if first_rows[text] else name
            try:
                values[text] = self._value(field, text, convert, place)
            except ValueError as fault:
                values[text] = None
                faults[text] = Fault(place, str(fault))
        if faults:
            labels = self._codebook.labels(field) if field.kind in ("choice", "code") else {}
            report = note_faults if field.name in self._incidental else ask_about_faults
            report(Faults(field, name, faults, cells, rows, labels), self._findings)
        if field.kind != "text":
            self._note_errors(cells, rows, texts, name)
        return [values[cell] for cell in cells]

    def _read_together(self, field: Field, texts: list[str], name: str) -> Values:
        found = read_together(field, texts)
        codes = {
            t: code for t, code in found.items() if f"value:{field.name}:{t}" not in self._findings.answers
        }
        if codes:
            said = " and ".join(f"{quoted(t)} as {field.choices[code].lower()}" for t, code in codes.items())
            self._findings.note(f"Column {quoted(name)} was read with {said} (--value).")
        return codes

    def _value(self, field: Field, text: str, convert: Callable[[str, str], Any], place: str) -> Any:
        answer = self._findings.answers.get(f"value:{field.name}:{text}")
        if answer is not None:
            self._findings.note(
                f"{field.label} {quoted(text)} was read as {quoted(answer) if answer else 'blank'}."
            )
            if answer.strip() == text and field.kind == "text":
                return parse_value(field, text)
            if answer.strip() == text and field.code_list:
                return self._codebook.find(field, text) or self._codebook.add(field, parse_value(field, text))
            text = answer.strip()
        if self._guarded:
            text = unguarded(text)
        if self._exact and field.kind in ("text", "age", "code", "codes", "site", "reach", "record"):
            return self._verbatim(field, text)
        text = visible_text(text)
        return None if self._is_missing(field, text) else convert(text, place)

    def _verbatim(self, field: Field, text: str) -> Any:
        text = str(text)
        if field.kind in ("site", "reach") or not text:
            return text or None
        return parse_value(field, text.split(";") if field.kind == "codes" else text)

    def _is_missing(self, field: Field, text: str) -> bool:
        if text.isdigit():
            return False
        if _SPREADSHEET_ERROR.fullmatch(text):
            return True
        if field.code_list and self._codebook.find(field, text):
            return False
        plain = key(text)
        if not plain:  # Dashes and dots are blanks. A row of #### or a tick is something lost.
            return not text.strip("-–—.?_* ")
        known_unknown = plain in spellings.UNKNOWN and field.name not in (
            "species",
            "comment",
            "site",
            "reach",
        )
        return plain in spellings.MISSING or (known_unknown and field.name not in _TALLIES)

    def _note_errors(self, cells: Sequence[str], rows: Sequence[int], texts: list[str], name: str) -> None:
        for error in filter(_SPREADSHEET_ERROR.fullmatch, texts):
            where = row_list(row for row, cell in zip(rows, cells, strict=True) if cell == error)
            self._findings.note(
                f"Column {quoted(name)} has the spreadsheet error {error} in {where}, read as blank."
            )

    def _converter(
        self, field: Field, texts: Collection[str], name: str, unit: str
    ) -> Callable[[str, str], Any]:
        if field.kind == "age":
            return partial(
                self._age, field, AgeReader(texts, words(name), self._findings), any(map(is_number, texts))
            )
        if field.kind in ("integer", "decimal"):
            return partial(self._number, field, unit)
        if field.kind == "date":
            return partial(self._dates.read, may_ask=field.name not in self._incidental)
        if field.name == "day_of_year":
            self._findings.note(f"Column {quoted(name)} was read as days of the year, with 1 January as 1.")
            return lambda text, place: read_day_of_year(text)
        if field.kind == "time" and unit == "hour":
            return lambda text, place: _time(field, f"{int(text) % 24}:00" if text.isdecimal() else text)
        if field.name == "sex" and "1" in texts and "0" not in texts:
            self._findings.note("Sex was read with ADF&G's codes: 1 is male and 2 is female (--value).")
        simple: dict[str, Callable[[Field, str], Any]] = {
            "time": _time,
            "boolean": _boolean,
            "choice": partial(self._choice, zero_and_one="0" in texts),
            "code": self._code,
            "codes": self._codes,
        }
        convert = _in_first_spelling() if field.name in _LABELS else simple.get(field.kind, _text)
        return lambda text, place: convert(field, text)

    def _number(self, field: Field, unit: str, text: str, place: str) -> Any:
        if field.name in _TALLIES and re.fullmatch(spellings.NOT_COUNTED, " ".join(text.lower().split())):
            self._findings.note(f"{place}: {quoted(text)} was read as not counted.")
            return Several(
                {field.name: None, "not_surveyed" if field.name == "live" else "comment": text[:200]}
            )
        if field.name.endswith("water_age") and (error_code(text) or text.lower() in ("x", "r")):
            return Several({field.name: None, "age_error": error_code(text)})
        answered = f"value:{field.name}:{text}" in self._findings.answers
        if _MISSING_VALUE_CODE.fullmatch(text) and not (answered or self._exact):
            raise ValueError(
                "looks like a code for a missing value. Leave it blank, or repeat it to keep it."
            )
        if field.name == "year" and re.fullmatch("[0-9]{2}", text):
            return full_year(text)
        number = self._numbers.read(text, field, unit, place, may_ask=field.name not in self._incidental)
        return None if number is None else parse_value(field, number)

    def _age(self, field: Field, reader: AgeReader, among_ages: bool, text: str, place: str) -> Any:
        code = error_code(text)
        if not code and among_ages and re.fullmatch("[A-Za-z]{1,3}", text):
            # Each lab has letters of its own for a scale that it could not read.
            code = self._codebook.add(_AGE_ERROR, text)
        if code:
            return Several({field.name: None, field.name.removesuffix("_age") + "_error": code})
        return reader.read(text, place)

    def _choice(self, field: Field, text: str, *, zero_and_one: bool) -> Any:
        if field.name == "kind" and "passed_up" in field.choices and key(text) in spellings.COMPOUND_KINDS:
            return Several(spellings.COMPOUND_KINDS[key(text)])
        found = self._codebook.find(field, text)
        # Where a column counts from 0, its 1 is not ADF&G's 1.
        if found is None or (zero_and_one and text == "1" and field.name == "sex"):
            raise ValueError(f"is not a known {field.label.lower()}.")
        return found

    def _code(self, field: Field, text: str) -> Any:
        if field.code_list == "age_error" and not self._codebook.find(field, text):
            text = error_code(text) or text
        if found := self._codebook.find(field, text):
            return found
        if field.code_list in ("mark", "age_error") and key(text) in spellings.NO_MARK:
            return None
        if field.code_list == "species":
            *name, last = words(text) or ("",)
            species, maturity = (
                self._codebook.find(field, " ".join(name)),
                self._codebook.find(_MATURITY, last),
            )
            if species and maturity:
                return Several(species=species, maturity=maturity)
            if is_number(text):
                raise ValueError("is not a known species code.")
            if len(text) > 3 and (close := self._codebook.resembles(field, text)):
                raise ValueError(f"is not a known species. Is it {close}?")
        return self._codebook.add(field, parse_value(field, str(text)))

    def _codes(self, field: Field, text: str) -> list[str] | None:
        parts = [text] if self._codebook.find(field, text) else re.split(r" *[,;+|] *", text)
        if len(parts) == 1 and all(self._codebook.find(field, part) for part in re.split("[ /]", text)):
            parts = re.split("[ /]", text)
        return parse_value(field, [code for part in parts if part and (code := self._code(field, part))])


def _directions(texts: Collection[str]) -> Values:
    """A D or a dash is a fish going down only beside a U or a plus."""
    found = {text.lower() for text in texts}
    for up, down in (("u", "d"), ("+", "-"), ("1", "-1")):
        if up in found and (up != "1" or down in found):
            kinds = {up: "passed_up", down: "passed_down"}
            return {text: kinds[text.lower()] for text in texts if text.lower() in kinds}
    return {}


def _time(field: Field, text: str) -> str | None:
    if is_calendar_date(text):
        return next(iter(date_readings(text).values())).time or ("00:00" if ":" in text else None)
    return read_time(text.split()[-1] if isinstance(text, DateCell) else text)


def _boolean(field: Field, text: str) -> bool:
    known = {**spellings.BOOLEANS, **spellings.FIELD_BOOLEANS.get(field.name, {})}
    number = readings(text).get("point")
    found = known.get(key(text) if number is None else f"{number:g}")
    if found is None:
        raise ValueError("is neither yes nor no.")
    return found


def _text(field: Field, text: str) -> Any:
    if field.kind == "text" and text.isascii() and text.isdigit():
        return parse_value(field, str(text))
    if field.name in _IDENTIFIERS or field.name in _LABELS:
        text = _identifier(field, text)
    if field.name == "tag" and key(text) in spellings.TAG_LOST:
        return Several(tag=None, tag_lost=True, recaptured=True)
    if field.name == "second_tag" and key(text) in {*spellings.TAG_LOST, *spellings.NO_TAG, "0"}:
        return None
    if field.name == "tag" and key(text) in spellings.NO_TAG:
        return None
    if field.name.endswith("comment"):
        text = text[: field.max_length]
    as_text = replace(field, kind="text") if field.kind in ("site", "reach") else field
    return parse_value(as_text, str(text).replace("\xa0", " "))


def _identifier(field: Field, text: str) -> str:
    """Undo what a spreadsheet does to a name made of digits, or refuse where that cannot be done."""
    if field.name in _IDENTIFIERS and (isinstance(text, DateCell) or _MANGLED_TO_DATE.fullmatch(text)):
        raise ValueError("looks like a number such as 10-1 that a spreadsheet turned into a date.")
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if exponent := re.fullmatch(r"[0-9](?:[.,]([0-9]+))?[eE]\+([0-9]{1,2})", text):
        if int(exponent[2]) > max(len(exponent[1] or ""), 5):
            raise ValueError(
                "has lost digits in a spreadsheet. Format the column as text and enter it again."
            )
        return format(Decimal(text.replace(",", ".")), "f")
    if field.name == "frequency":
        return re.sub(r"^([0-9]+),([0-9]+)$", r"\1.\2", text)
    return re.sub(r"""^(?:'|=")?([0-9]+)(?:\.0|")?$""", r"\1", text)


def _in_first_spelling() -> Callable[[Field, str], Any]:
    """Reads a column of names, in which "Upper weir" and "UPPER WEIR." are one."""
    first: dict[str, Any] = {}

    def read(field: Field, text: str) -> Any:
        name = _text(field, text)
        return first.setdefault(name.casefold().rstrip("."), name)

    return read
