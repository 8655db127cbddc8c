"""Split flat rows into headers and lines, and hand them to a season's planner."""

from collections.abc import Hashable, Sequence

from weirlog.imports.findings import Findings, ReadError, leaving_out, row_list
from weirlog.imports.layouts import Row
from weirlog.imports.sheets import Sheet, settle_new_status, sheets_of_rows
from weirlog.imports.storing import trap_rows
from weirlog.imports.storing.season_plan import Wanted
from weirlog.imports.storing.season_planner import SeasonPlanner, is_sheet
from weirlog.records.definitions import Form

_WEIR_FISH = {"sample": "A sample: the counts are still to come", "all": "All the fish that passed"}
_SAMPLED = {"included": "The counts include the sampled fish", "added": "The sampled fish are on top of them"}


class RowSplitter:
    """`columns` are the fields that have a column. In an export, a blank in one of them is a value."""

    def __init__(self, form: Form, columns: set[str], planner: SeasonPlanner, findings: Findings) -> None:
        self._form = form
        self._planner = planner
        self._findings = findings
        self._blanks = (
            dict.fromkeys(name for name in form.by_name if name in columns) if "id" in columns else {}
        )

    def plan(self, rows: Sequence[Row]) -> None:
        form, planner = self._form, self._planner
        self._localise_ids(rows)
        if is_sheet(form):
            self._plan_sheets_alone(rows)
            return
        if form.parents:
            self._plan_headers(rows)
        if form.name == "trap_catch":
            trap_rows.plan_catches(planner, rows, [self._wanted(row) for row in rows], self._findings)
        else:
            planner.records(form, [self._wanted(row) for row in rows])
        if form.name == "efficiency_release":
            trap_rows.link_earlier_recaptures(planner)

    def _wanted(self, row: Row) -> Wanted:
        own = {name: value for name, value in row.values.items() if name in self._form.by_name}
        return Wanted(row.number, {**self._blanks, **own}, row.values.get("date"), row.values.get("id"))

    def _localise_ids(self, rows: Sequence[Row]) -> None:
        links = {field.name: field.refers_to for field in self._form.fields if field.kind == "record"}
        for name, form_name in {"id": self._form.name, **links}.items():
            exported = [values[name] for _, values in rows if name in values]
            if name == "id" and len(set(exported)) < len(exported):
                first: dict[str, int] = {}
                twice = [n for n, values in rows if "id" in values and first.setdefault(values["id"], n) != n]
                raise ReadError(
                    f"In {row_list(twice)} the id is that of an earlier row. Leave a new row's id blank.",
                    offers=[leaving_out(twice)],
                )
            local = self._planner.holdings(form_name).local_ids(exported) if exported else {}
            for _, values in rows if local else ():
                if name in values:
                    values[name] = local[values[name]]

    def _plan_sheets_alone(self, rows: Sequence[Row]) -> None:
        form, wanted = self._form, list(map(self._wanted, rows))
        first: dict[Hashable, Wanted] = {}
        for item in wanted if form.shared_by else ():
            first.setdefault(self._planner.sheet_key(form, item.values), item)
        pairs = ((item, first.get(self._planner.sheet_key(form, item.values), item)) for item in wanted)
        if again := [(item.number, twin.number) for item, twin in pairs if twin is not item]:
            labels = " and ".join(form.by_name[name].label.lower() for name in form.shared_by)
            text = f"Row {again[0][0]} has the same {labels} as row {again[0][1]}. Keep one of them."
            self._findings.ask(text, offers=[leaving_out(number for number, _ in again)])
            return
        for item in wanted:
            self._planner.sheet(form, item)

    def _plan_headers(self, rows: Sequence[Row]) -> None:
        sheet_of_row = sheets_of_rows(self._form, rows, self._planner.sheet_key, self._findings)
        if self._form.name == "trap_catch":
            for (_, values), sheet in zip(rows, sheet_of_row, strict=True):
                if "length" in values:
                    sheet.values.setdefault("counts_include_sampled", True)
        self._ask_whether_counts_include_samples(rows, sheet_of_row)
        for sheet in dict.fromkeys(sheet_of_row):
            if sheet.form.name == "weir_day" and not sheet.id:
                (self._settle_status if self._form.name == "weir_count" else self._settle_sampled_day)(sheet)
            sheet.id = self._planner.sheet(sheet.form, Wanted(sheet.number, sheet.values, None, sheet.id))
        for (_, values), sheet in zip(rows, sheet_of_row, strict=True):
            values[sheet.form.name] = sheet.id

    def _ask_whether_counts_include_samples(self, rows: Sequence[Row], sheet_of_row: list[Sheet]) -> None:
        """Counts and samples that come from two files may hold the same fish."""
        at_weir = [
            (row, day)
            for row, day in zip(rows, sheet_of_row, strict=True)
            if day.form.name == "weir_day" and not day.id and "counts_include_sampled" not in day.values
        ]
        if not at_weir or self._planner.earlier.has_this_file:
            return
        others = self._planner.holdings("fish" if self._form.name == "weir_count" else "weir_count").live
        held = {(values.get("weir_day"), values.get("species")) for values in others.values()}
        days = self._planner.holdings("weir_day").live
        for (number, values), day in at_weir:
            stored_id = self._planner.find_sheet(day.form, day.values) or ""
            if (stored_id, values.get("species")) in held and not days[stored_id].get(
                "counts_include_sampled"
            ):
                question = f"Row {number} is of a weir day that will have both a count and sampled fish."
                if self._findings.choose(question, "sampled", _SAMPLED) != "included":
                    return
                day.values["counts_include_sampled"] = True

    def _settle_sampled_day(self, day: Sheet) -> None:
        """A sample of fish does not show that the rest were counted."""
        if not self._planner.find_sheet(day.form, day.values):
            question = f"Row {day.number} is of a weir day that has no count yet. Are its fish a sample?"
            if self._findings.choose(question, "weir-fish", _WEIR_FISH) == "sample":
                day.values["status"] = "not_counted"

    def _settle_status(self, day: Sheet) -> None:
        stored_id = self._planner.find_sheet(day.form, day.values)
        stored = self._planner.holdings("weir_day").live[stored_id] if stored_id else None
        if stored is None or (day.has_fish and "status" in day.values):
            settle_new_status(day)
        elif stored_id and stored and day.counted and "status" not in day.values:
            if stored.get("status") == "not_counted":
                self._planner.plan.add("update", day.form, stored_id, {"status": "counted"}, day.number)
            elif stored.get("status") == "not_operating":
                day.values["status"] = "counted"
