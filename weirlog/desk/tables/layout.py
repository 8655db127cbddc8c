"""Lay records out as a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString, mark_safe

from weirlog.desk.lookup import Links, Shown, is_worth_showing
from weirlog.records.definitions import Field, Form
from weirlog.records.definitions.fields import DATE
from weirlog.records.models import Flag
from weirlog.records.reading import Stored
from weirlog.reports.links import record_url
from weirlog.web.record_text import Wording

_LONGEST_CELL = 60
# What a reader looks for first, and so what must fit on a tablet's screen.
_LEADING_FISH_FIELDS = ("species", "count", "tag", "sex", "length", "recaptured")


@dataclass(frozen=True)
class Row:
    url: str
    title: str
    cells: list[Shown]
    voided: bool
    flagged: bool

    @property
    def html(self) -> SafeString:
        """Made here, as a template takes several times as long over a thousand cells."""
        cells = []
        for cell in self.cells:
            text = escape(cell.text)
            content = f'<a href="{escape(cell.url)}">{text}</a>' if cell.url else text
            cells.append(f'<td class="is-{cell.kind}">{content}</td>')
        return mark_safe("".join(cells))


@dataclass(frozen=True)
class Layout:
    columns: list[Field]
    rows: list[Row]


def laid_out(
    wording: Wording, form: Form, records: Sequence[Stored], *, keep: str = "", with_sheets: bool = True
) -> Layout:
    """Columns that say nothing about these records are left out, except `keep`."""
    season = wording.season
    shown = [record.shown_values for record in records]
    own = [
        field
        for field in form.fields
        if field.name not in form.parents
        and (field.name == keep or any(is_worth_showing(field, values[field.name]) for values in shown))
    ]
    if form.name == "fish":
        own.sort(key=lambda field: field.name not in _LEADING_FISH_FIELDS)
    sheets = form.parents if with_sheets else ()
    links = Links(wording, ((form, values) for values in shown))
    flags = season.flags.filter(state=Flag.State.OPEN, form=form.name)
    flagged = {record_id for ids in flags.values_list("record_ids", flat=True) for record_id in ids}

    def cell(field: Field, value: object) -> Shown:
        shown = links.show(field, value, unit=False)
        return (
            Shown(f"{shown.text[:_LONGEST_CELL]}…", shown.url) if len(shown.text) > _LONGEST_CELL else shown
        )

    rows = []
    for record, values in zip(records, shown, strict=True):
        cells = [cell(field, values[field.name]) for field in own]
        for sheet in (links.records[values[name]] for name in sheets if values[name]):
            place = Shown(
                wording.place(sheet) or sheet.form.label, record_url(season, sheet.form.name, sheet.id)
            )
            cells = [cell(DATE, values["date"]), place, *cells]
        url = record_url(season, form.name, record.id)
        rows.append(Row(url, wording.title(record), cells, record.voided, record.id in flagged))
    return Layout([DATE, Field("sheet", "Sheet", "record"), *own] if sheets else own, rows)
