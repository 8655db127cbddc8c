"""What to say of the cells of one column that cannot be read, and what to offer for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from weirlog.imports.findings import MOST_QUESTIONS, Findings, Remedy, leaving_out, quoted, row_list
from weirlog.imports.layouts.layout import TALLIES
from weirlog.records.definitions import Field

BLANK = "-"
_MOST_OF_A_COLUMN = 10
_NEARLY_A_NUMBER = re.compile(
    r"(?i)(?:~|>|about|approx\.?|est\.?|ca\.?)? ?([0-9]{1,9})(?: ?[+*?]+| ?\(.*\)| ?[a-z]{1,4}\.?)?"
)
_FRACTION = re.compile(r"-?[0-9]+[.,][0-9]+")


class Fault(NamedTuple):
    place: str
    cause: str


@dataclass(frozen=True)
class Faults:
    """`found` is by the cell's text. `labels` are the codes that the field may have."""

    field: Field
    column: str
    found: dict[str, Fault]
    cells: Sequence[str]
    rows: Sequence[int]
    labels: Mapping[str, str]

    def rows_of(self, *texts: str) -> list[int]:
        wanted = set(texts)
        return [row for row, cell in zip(self.rows, self.cells, strict=True) if cell in wanted]


def note_faults(faults: Faults, findings: Findings) -> None:
    shown = ", ".join(map(quoted, list(faults.found)[:3])) + ", …" * (len(faults.found) > 3)
    findings.note(
        f"Column {quoted(faults.column)} could not be read in {row_list(faults.rows_of(*faults.found))} "
        f"({shown}), and was left blank there (--value)."
    )


def ask_about_faults(faults: Faults, findings: Findings) -> None:
    """The first few are asked about one by one, and one answer settles all the rest."""
    field, entry = faults.field, f"unreadable:{faults.field.name}"
    if findings.answers.get(entry) == "blank":
        note_faults(faults, findings)
        return
    texts = list(faults.found)
    if field.name in TALLIES and sum(bool(_FRACTION.fullmatch(text)) for text in texts) > 1:
        place = next(fault.place for text, fault in faults.found.items() if _FRACTION.fullmatch(text))
        if findings.answers.get("fractions") != "round":
            findings.ask(f"{place}: some counts are not whole numbers.", "fractions", {"round": "Round them"})
            texts = [text for text in texts if not _FRACTION.fullmatch(text)]
    room = max(0, min(_MOST_OF_A_COLUMN, MOST_QUESTIONS - _MOST_OF_A_COLUMN - len(findings.questions)))
    for text in texts[:room]:
        _ask(faults, text, findings)
    if rest := texts[room:]:
        rows = faults.rows_of(*rest)
        findings.ask(
            f"Column {quoted(faults.column)} cannot be read in {row_list(rows)} either, as with "
            f"{quoted(rest[0])}, which {faults.found[rest[0]].cause}",
            offers=[leaving_out(rows)]
            if field.required
            else [Remedy("Leave them all blank", {entry: "blank"})],
        )


def _ask(faults: Faults, text: str, findings: Findings) -> None:
    field, (place, cause), rows = faults.field, faults.found[text], faults.rows_of(text)
    entry = f"value:{field.name}:{text}"
    if not rows[0]:
        given = {f"set:{field.name}": None} if f"set:{field.name}" in findings.answers else {}
        offers = [Remedy(label, {entry: code}) for code, label in faults.labels.items()]
        offers += [Remedy(f"Keep {quoted(text)} as a new code", {entry: text})] * (field.kind == "code")
        findings.ask(
            f"{place}: {quoted(text)} {cause}",
            entry,
            offers=offers or [Remedy("Do without it", given or {entry: BLANK})],
        )
        return
    choices = dict(faults.labels) if field.kind != "boolean" else {"yes": "Yes", "no": "No"}
    if likely := re.search(r"Is it (.+)\?$", cause):
        choices = {likely[1]: choices.get(likely[1], likely[1])} | choices
    if field.kind == "code" and len(text) <= field.max_length:
        choices[text] = f"Keep {quoted(text)} as a new code"
    offers = []
    if field.name in TALLIES and (number := _NEARLY_A_NUMBER.fullmatch(text)) and number[1] != text:
        offers.append(Remedy(f"Read it as {number[1]}", {entry: number[1]}))
    if field.name in TALLIES and field.default is None and re.fullmatch(r"(?i)no fish|none|nil|zero", text):
        offers.append(Remedy("Read it as 0", {entry: "0"}))
    if field.name in TALLIES and _FRACTION.fullmatch(text) and "fractions" not in findings.answers:
        offers.append(Remedy("Round it", {"fractions": "round"}))
    if field.name in TALLIES and text.lower() in ("x", "y", "yes", "✓", "✔"):
        offers.append(Remedy("Read it as 1", {entry: "1"}))
    # A fish's row with no count is one fish, which is no answer to a count of 0.
    if (
        field.required
        or (field.name in TALLIES and field.default)
        or field.name in ("day", "month", "day_of_year", "year", "history", "stage", "counted")
    ):
        offers.append(leaving_out(rows))
    elif choices:
        choices[BLANK] = "Leave it blank"
        offers += [leaving_out(rows)] * (field.name == "kind")
    else:
        offers.append(Remedy("Leave it blank", {entry: BLANK}))
    more = f" (and in {len(rows) - 1:,} more rows)" if len(rows) > 1 else ""
    findings.ask(f"{place}: {quoted(text)}{more} {cause}", entry, choices, offers)
