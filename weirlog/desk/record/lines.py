"""The lines on a sheet's page: a grid for whoever may enter them, and otherwise a table."""

from typing import Any

from django.http import Http404

from weirlog.desk.grid.columns import columns_of, line_in_cells
from weirlog.desk.grid.suggestions import protocol_of
from weirlog.desk.grid.views import MOST_ROWS_A_REQUEST
from weirlog.desk.grid.warnings import open_flags
from weirlog.desk.tables.layout import laid_out
from weirlog.records.definitions import line_forms
from weirlog.records.reading import Stored, live_records, stored_records
from weirlog.reports.links import record_url, records_url
from weirlog.web.record_text import Wording

_MOST_LINES_SHOWN = 200


class SheetLines:
    """The lines of the form with this slug or, with none, of the form that has most."""

    def __init__(self, wording: Wording, sheet: Stored, slug: str | None) -> None:
        self._wording, self._sheet = wording, sheet
        self.forms = line_forms(sheet.form)
        self._lines = {
            form.name: live_records(wording.season, form.name).filter(
                date=sheet.values["date"], **{sheet.form.name: sheet.id}
            )
            for form in self.forms
        }
        self._counts = {name: lines.count() for name, lines in self._lines.items()}
        main = [form for form in self.forms if form.name != "bycatch_count"]
        fullest = max(main, key=lambda form: self._counts[form.name])
        chosen = [form for form in self.forms if form.slug == (fullest.slug if slug is None else slug)]
        if not chosen:
            raise Http404
        self.form = chosen[0]

    def context(self, *, as_grid: bool) -> dict[str, Any]:
        season, form = self._wording.season, self.form
        latest = list(stored_records(form, self._lines[form.name].reverse()[:_MOST_LINES_SHOWN]))[::-1]
        left_out = self._counts[form.name] - len(latest)
        return {
            "form": form,
            "tabs": [(each, self._counts[each.name]) for each in self.forms],
            "left_out": left_out,
            "table_url": records_url(season, form.name, **{self._sheet.form.name: self._sheet.id}),
            "grid": self._grid(latest, left_out) if as_grid else None,
            "layout": None if as_grid else laid_out(self._wording, form, latest, with_sheets=False),
        }

    def _grid(self, latest: list[Stored], left_out: int) -> dict[str, Any]:
        """The `Setup` of `static/site/desk/types.js`."""
        wording, season, sheet, form = self._wording, self._wording.season, self._sheet, self.form
        columns, flags = columns_of(wording, sheet, form), open_flags(season, form)
        sheet_url = record_url(season, sheet.form.name, sheet.id)
        return {
            "title": f"{form.plural} of {wording.title(sheet)}",
            "url": f"{sheet_url}?lines={form.slug}",
            "saveUrl": f"{sheet_url}rows/{form.slug}/",
            "rowsARequest": MOST_ROWS_A_REQUEST,
            "kindOfSheet": f"{season.id}/{sheet.form.name}/{sheet.values.get('stage') or ''}/{form.name}",
            "columns": [column.described() for column in columns.values()],
            "protocol": protocol_of(season, sheet, form, columns),
            "lines": [line_in_cells(wording, columns, line, flags[line.id]) for line in latest],
            "leftOut": left_out,
        }
