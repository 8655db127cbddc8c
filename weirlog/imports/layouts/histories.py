"""Capture histories, as a string of digits or with a column an occasion."""

from collections.abc import Sequence
from dataclasses import replace

from weirlog.imports.findings import Findings, leaving_out, quoted, row_list
from weirlog.imports.layouts.layout import YEAR, Layout, Row
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import LARGEST_COUNT
from weirlog.rules.tags import tag_key

CAPTURE = Field("capture", "Capture on one occasion", "integer", limits=(0, 2))
_FISH = FORMS["fish"].by_name


def _finish(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    occasions = max(len(values["history"]) for _, values in rows)
    for number, values in rows:
        history = values["history"]
        if history.strip("012"):
            findings.ask(
                f"Row {number}: the history {quoted(history)} may hold only 0, 1 and 2.",
                f"value:history:{history}",
                offers=[leaving_out(n for n, other in rows if other["history"].strip("012"))],
            )
        elif len(history) < occasions and findings.choose(
            f"Row {number}: the history {history} is short of the {occasions} occasions of the longest. "
            "Correct it, or say that a spreadsheet dropped the zeros in front.",
            "short-histories",
            {"pad": "Put the zeros back"},
        ):
            values["history"] = history.zfill(occasions)
        if values.get("count", 1) < 0:  # MARK's way of writing a loss on the last capture.
            before = values["history"].rstrip("0")
            values["history"] = (before[:-1] + "2").ljust(occasions, "0") if before else values["history"]
            values["count"] *= -1
    if "count" in fields and (blank := [number for number, values in rows if "count" not in values]):
        findings.ask(
            f"The count is blank in {row_list(blank)}. Give the number of fish.",
            "set:count",
            {"1": "One fish each"},
        )
    _ask_about_repeated_tags(rows, findings)


def _ask_about_repeated_tags(rows: Sequence[Row], findings: Findings) -> None:
    first_rows: dict[tuple[object, ...], int] = {}
    for number, values in rows:
        fish = (tag_key(values.get("tag")), *map(values.get, ("species", "site", "year")))
        if "tag" in values and (first := first_rows.setdefault(fish, number)) != number:
            findings.choose(
                f"Rows {first} and {number} both have tag {quoted(values['tag'])}. Give each fish one row, "
                "with all its captures.",
                "repeated-tags",
                {"different": "They are different fish"},
            )
            return


HISTORIES = Layout(
    "histories",
    "Capture histories",
    (
        _FISH["tag"],
        Field("history", "History", "text", max_length=1000),
        replace(_FISH["count"], limits=(-LARGEST_COUNT, LARGEST_COUNT)),
        *(_FISH[name] for name in ("species", "sex", "length", "age", "comment")),
        FORMS["capture_event"].by_name["site"],
        YEAR,
        CAPTURE,
    ),
    needs=(("history", "capture"),),
    filled=("history",),
    names={"tag": "| id, fish id, fish, individual"},
    always_printed=("tag", "history", "count"),
    finish=_finish,
)
