"""Capture histories as the fish records that an open-population study keeps: one for each capture."""

from collections import Counter

from weirlog.imports import limits
from weirlog.imports.cells.dates import DateReader, readings
from weirlog.imports.cells.years import settle_dates
from weirlog.imports.findings import ReadError, leaving_out
from weirlog.imports.layouts import LAYOUTS, Row
from weirlog.imports.reading import Reading


def captures_of(reading: Reading) -> list[Row]:
    dates = _occasion_dates(reading)
    captures = sum(v.get("count", 1) * len(v["history"].replace("0", "")) for _, v in reading.rows)
    limits.check_shape(captures, 1)
    rows, untagged = [], Counter[str]()
    for number, values in reading.rows:
        history, count = values["history"], values.get("count", 1)
        shared = {name: value for name, value in values.items() if name not in ("history", "count", "tag")}
        if not history.strip("0"):
            reading.findings.skip(number, "never caught", [history])
        if count > 1 and "tag" in values:
            raise ReadError(
                f"Row {number} gives one tag to {count} fish. Leave the tag blank, or the count 1.",
                offers=[
                    leaving_out(n for n, row in reading.rows if row.get("count", 1) > 1 and "tag" in row)
                ],
            )
        for _ in range(count):
            untagged[history] += "tag" not in values
            tag = values.get("tag") or f"H{int(history, 3)}-{untagged[history]}"
            caught = [index for index, capture in enumerate(history) if capture != "0"]
            for index in caught:
                capture = {
                    "tag": tag,
                    "date": dates[index],
                    "occasion": index + 1,
                    "recaptured": index > caught[0],
                }
                fate = {"fate": "mortality"} if history[index] == "2" else {}
                rows.append(Row(number, {**shared, **capture, **fate}))
    if not rows:
        raise ReadError("No history has a capture. Check which columns are the occasions.")
    if untagged.total():
        reading.findings.note("Fish with no tag number get one such as H12-3, which links their captures.")
    return rows


def _occasion_dates(reading: Reading) -> list[str]:
    findings = reading.findings
    occasions = len(reading.rows[0].values["history"])
    given = findings.answers.get("dates", "")
    texts = [text.strip() for text in given.split(",")] if given else reading.occasions
    if len(texts) != occasions or not all(map(readings, texts)):
        raise ReadError(
            f"Each of the {occasions} occasions needs its date. List them, as 2026-09-01,2026-09-08.", "dates"
        )
    reader = DateReader(texts, "", findings)
    header = reading.rows[0].number - 1
    days = [Row(header, {"date": reader.read(text, "The occasions")}) for text in texts]
    settled = settle_dates(days, LAYOUTS["fish"], findings, year_in_header=False)
    if findings.questions:
        first = findings.questions.pop()
        raise ReadError(first.text, first.key, first.choices, first.offers)
    return [values["date"] for _, values in settled]
