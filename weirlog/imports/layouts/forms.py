"""A layout for each form: its own fields and, for a line, its header's."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from weirlog.imports.findings import Findings, row_list
from weirlog.imports.layouts.count_notes import note_doubtful_counts
from weirlog.imports.layouts.layout import AGE_PARTS, DATE_PARTS, YEAR, Layout, Row
from weirlog.imports.layouts.single_rows import (
    is_log_of_sightings,
    settle_empty_days,
    settle_redds_seen_again,
)
from weirlog.records.definitions import FORMS, Field, Form, Values

ID = Field("id", "Record id", "record")
SAMPLED_AT = Field(
    "sampled_at",
    "Sampled at",
    "choice",
    choices={name: FORMS[name].label for name in FORMS["fish"].parents},
)
JACK = Field("jack", "Jack", "boolean")
SOURCE_ID = Field("source_id", "Row's id in the agency's database", "text")
RELEASE_LABEL = Field("release_label", "Release number", "text")
COUNTED = Field(
    "counted", "Kind of sighting", "choice", choices={"live": "Live", "dead": "Dead", "redds": "Redds"}
)
REDD_ID = Field("redd_id", "Redd's name or number", "text")
_CAMP_NO_RELEASE = ("0", "255")
_PRESENT_NOT_COUNTED = re.compile(r"present\W+(but )?not counted", re.IGNORECASE)


def header_column(line: Form, header: Form, name: str) -> str:
    """The flat name of a header's field, which gives way to a line's field of that name."""
    return f"{header.name}_{name}" if name in line.by_name else name


def _flat_fields(form: Form) -> list[Field]:
    fields = list(form.fields)
    if form.parents:
        header = FORMS["capture_event" if form.name == "fish" else form.parents[0]]
        shared = [
            replace(
                item,
                name=header_column(form, header, item.name),
                label=f"{header.label}: {item.label.lower()}",
            )
            if item.name in form.by_name
            else item
            for item in header.fields
        ]
        leading = [item for item in shared if item.kind in ("site", "reach") or item.name == "date"]
        fields = [*leading, *fields, *(item for item in shared if item not in leading)]
    dated = any(item.name == "date" for item in fields)
    return [ID, *fields, *(DATE_PARTS if dated else (YEAR,))]


def _layout(form_name: str, name: str = "", extra: Sequence[Field] = (), **options: Any) -> Layout:
    form = FORMS[form_name]
    fields = (*_flat_fields(form), *extra)
    # Files often leave out the species and the place. Those are asked for when the rows are stored.
    required = tuple(
        f.name
        for f in fields
        if f.required and f.kind not in ("site", "reach", "record") and f.name != "species"
    )
    options["needs"] = (*((name,) for name in required), *options.get("needs", ()))
    options.setdefault("may_be_undated", form_name == "capture_event")
    return Layout(name or form.slug, form.plural, fields, filled=required, form=form, **options)


def _blank_the_uncounted(rows: Sequence[Row], findings: Findings) -> None:
    uncounted = []
    for number, values in rows:
        zeros = [name for name in ("count", "live") if values.get(name) == 0]
        if zeros and "id" not in values and _PRESENT_NOT_COUNTED.search(values.get("comment", "")):
            del values[zeros[0]]
            uncounted.append(number)
    if uncounted:
        findings.note(f"In {row_list(uncounted)}, 0 with “present but not counted” was read as not counted.")


def _finish_counts(rows: list[Row], fields: set[str], findings: Findings) -> None:
    _blank_the_uncounted(rows, findings)
    if "id" in fields:
        return
    if is_log_of_sightings(rows, fields):
        settle_empty_days(rows, findings)
    else:
        note_doubtful_counts(rows, findings)


def _finish_surveys(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    _blank_the_uncounted(rows, findings)
    if "redd_id" in fields:
        settle_redds_seen_again(rows, findings)
    elif "id" not in fields and "live" in fields and not fields & {"counted", "redds"}:
        note_doubtful_counts(rows, findings)
    for _, values in rows:
        if "not_surveyed" not in fields and values.keys() & {"live", "dead", "redds"}:
            values.pop("not_surveyed", None)


def finish_fish(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    for _, values in rows if "jack" in fields else ():
        if values.pop("jack", False) and values.get("maturity", "adult") == "adult":
            values["maturity"] = "jack"
    if "marks_seen" in fields or "id" in fields:
        return
    for _, values in rows:
        if "mark_given" in values and (values.get("stage") == "recovery" or values.get("recaptured")):
            values["marks_seen"] = [values.pop("mark_given")]
            findings.note("With one column of marks, a mark in event 2 or on a recapture was read as seen.")


def _finish_trap_catch(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    if "id" in fields:
        return
    for _, values in rows:
        if "source_id" in values and values.get("release_label") in _CAMP_NO_RELEASE:
            code = values.pop("release_label")
            findings.note(
                f"Release {code} is CAMP's code for no release, so those fish were read as unmarked."
            )
        if "kind" not in values and ("release_label" in values or "mark" in values):
            values["kind"] = "recaptured"
            findings.note("Fish with a mark or a release number were read as recaptured.")
    _place_lengths([row for row in rows if "length" in row.values], findings)


def _place_lengths(measured: Sequence[Row], findings: Findings) -> None:
    """A row with several columns of counts has its length once, with the first that has fish."""
    by_row: dict[tuple[object, ...], list[Values]] = {}
    for number, values in measured:
        by_row.setdefault((number, values["date"], values["length"]), []).append(values)
    for parts in by_row.values():
        own = next((values for values in parts if values.get("count")), parts[0])
        if "count" not in own:
            own["count"] = 1
            findings.note("A length with no count was read as one fish.")
        for values in parts if len(parts) > 1 and len({v.get("kind") for v in parts}) > 1 else ():
            if values is not own:
                del values["length"]


def _finish_radio(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    if "code" in fields:
        return
    for _, values in rows:
        if both := re.fullmatch(r"([0-9.]+) ?[-/] ?([0-9]+)", values.get("frequency", "")):
            values["frequency"], values["code"] = both.groups()
            findings.note("Tags such as 541-23 were read as a frequency and a code.")


_DAILY_COUNT = (
    "| daily, passage, daily passage, escapement, daily escapement, fish, catch | daily total | total"
)
_TRAP_SITE = "trap, trap name, sub site name, sub site | site name, location, station"

_SPECIAL = (
    _layout(
        "weir_count",
        "counts",
        needs=(("count",),),
        names={"count": f"counts, counted, fish counted {_DAILY_COUNT}"},
        measures=("count",),
        spread_by=("year", "species", "maturity", "kind"),
        block_field="site",
        always_printed=("date", "species", "kind", "basis", "count"),
        finish=_finish_counts,
    ),
    _layout(
        "fish",
        extra=(*AGE_PARTS, SAMPLED_AT, JACK),
        names={"count": "batch size", "fate": "disposition"},
        always_printed=("date", "species", "tag", "sex", "length", "age"),
        finish=finish_fish,
        may_be_undated=True,
        noted=("time", "set_number", "effort_minutes", "latitude", "longitude", "weight", "scale_number"),
    ),
    _layout(
        "survey_count",
        "surveys",
        extra=(COUNTED, REDD_ID),
        needs=(("live", "dead", "redds"),),
        measures=("live", "dead", "redds"),
        spread_by=("year", "species"),
        block_field="reach",
        names={"method": "survey method, survey type", "counted": "what was counted"},
        always_printed=("date", "reach", "species", "live", "dead", "redds"),
        finish=_finish_surveys,
        noted=("direction", "observer"),
    ),
    _layout(
        "trap_catch",
        "trap-catch",
        extra=(
            FORMS["fish"].by_name["length"],
            FORMS["fish"].by_name["length_type"],
            RELEASE_LABEL,
            SOURCE_ID,
        ),
        needs=(("count", "length"),),
        names={
            "count": _DAILY_COUNT,
            "site": _TRAP_SITE,
            "date": "check date | trap end date, end date",
            "length": "fork length | total length",
            "release_label": "release id, trial",
            "source_id": "catch raw id, catch id",
        },
        measures=("count",),
        spread_by=("year", "species", "maturity", "kind"),
        block_field="site",
        always_printed=("date", "site", "species", "maturity", "kind", "mark", "count"),
        finish=_finish_trap_catch,
        noted=("time", "start_time"),
    ),
    _layout(
        "efficiency_release",
        "trap-releases",
        names={
            "date": "release date",
            "time": "release time",
            "site": _TRAP_SITE,
            "label": "release id, release, trial | trial number",
            "recapture_date": "recap date, recap date time, recapture date time, date recaptured",
        },
        always_printed=("date", "time", "site", "species", "distance", "mark", "released"),
        noted=("time",),
    ),
    _layout(
        "radio_tag",
        names={"date": "deployed, deployment date"},
        always_printed=("date", "frequency", "code", "species", "recovered_on", "fate"),
        finish=_finish_radio,
    ),
    _layout(
        "detection",
        names={"date": "detection date, flight date"},
        always_printed=("date", "frequency", "code", "site", "latitude", "longitude", "signal"),
        finish=_finish_radio,
    ),
)

_SPECIAL_FORMS = {layout.form.name for layout in _SPECIAL if layout.form}
FORM_LAYOUTS = (*_SPECIAL, *(_layout(name) for name in FORMS if name not in _SPECIAL_FORMS))
