"""All that an import would do. Planning writes nothing."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from weirlog.imports.balance.totals import Total, totals_of
from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.layouts import LAYOUTS, Row
from weirlog.imports.models import Import
from weirlog.imports.reader import Reading, read
from weirlog.imports.sheets import sheet_name
from weirlog.imports.storing import lists, trap_rows
from weirlog.imports.storing.coverage import Coverage, coverage_of
from weirlog.imports.storing.histories import captures_of
from weirlog.imports.storing.matching import SeasonPlan
from weirlog.imports.storing.missed_days import CountFiles, Shift, note_shift
from weirlog.imports.storing.records_of_rows import RowSplitter
from weirlog.imports.storing.reliance import imports_relied_on
from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.imports.storing.seasons import rows_by_season
from weirlog.projects.models import Code, Reach, Season, Site
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.rules import contradictions

_DONE = {"create": "added", "restore": "added", "update": "changed", "void": "voided"}


@dataclass
class Plan:
    """`missing` holds the unsaved seasons, places and codes that the records need."""

    reading: Reading
    missing: list[Season | Site | Reach | Code] = field(default_factory=list)
    seasons: list[SeasonPlan] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    relies_on: set[str] = field(default_factory=set)
    coverage: list[Coverage] = field(default_factory=list)
    shifts: dict[int, Shift] = field(default_factory=dict)

    @property
    def findings(self) -> Findings:
        return self.reading.findings

    def additions(self) -> dict[str, list[str]]:
        """What the project lacks, under the name of each list."""
        names: dict[str, list[str]] = {}
        for item in self.missing:
            if isinstance(item, Season):
                names.setdefault("Seasons", []).append(str(item.year))
            elif isinstance(item, Code):
                names.setdefault(CODE_LISTS[item.code_list], []).append(item.code)
            else:
                names.setdefault("Sites" if isinstance(item, Site) else "Reaches", []).append(item.name)
        return names

    def outcome(self) -> dict[str, Any]:
        """A JSON-ready account for the page, the command and later imports and undoing.

        Pairs keep their order in any database.
        """
        done = Counter(
            (step.form.name, _DONE[step.action]) for season in self.seasons for step in season.steps
        )
        for season in self.seasons:
            done.update({(form_name, "repeated"): count for form_name, count in season.repeated.items()})
        records = [
            {"form": form.plural, **{what: done[form.name, what] for what in (*_DONE.values(), "repeated")}}
            for form in FORMS.values()
            if any(name == form.name and count for (name, _), count in done.items())
        ]
        return {
            "records": records,
            "seasons": [season.season.year for season in self.seasons],
            "totals": [{**vars(total), "sums": list(total.sums.items())} for total in self.totals],
            "additions": list(self.additions().items()),
            "notes": self.findings.notes,
            "unused_columns": self.reading.unused_columns,
            "unread_rows": self.findings.unread_lines(),
            "relies_on": sorted(self.relies_on),
            "coverage": list(map(vars, self.coverage)),
        }


def read_upload(upload: Import) -> Reading:
    codes = lists.code_lists_of(upload.project)
    return read(upload.file_name, bytes(upload.content), LAYOUTS[upload.layout], upload.answers, codes)


def make_plan(upload: Import, reading: Reading) -> Plan:
    """The plan can be carried out if its findings hold no question. It uses up the reading's rows."""
    plan = Plan(reading)
    try:
        if not reading.findings.questions and reading.rows:
            _fill(plan, upload)
    except ReadError as error:
        reading.findings.questions.insert(0, error.question)
    return plan


def _fill(plan: Plan, upload: Import) -> None:
    project, findings, layout = upload.project, plan.findings, plan.reading.layout
    rows = plan.reading.rows
    if layout.form is None:
        layout, rows = LAYOUTS["fish"], captures_of(plan.reading)
    form = layout.form or FORMS["fish"]
    lists.require_species(project, layout, rows, findings)
    sheet = sheet_name(form, rows[0].values) if form.parents and "id" not in rows[0].values else form.name
    places = lists.resolve_places(project, layout, rows, findings, sheet=sheet)
    if findings.questions:
        return
    by_season = rows_by_season(project, form, rows, findings)
    for season, season_rows in by_season.items():
        trap_rows.link_releases(season, season_rows, findings)
    new_seasons = [season for season in by_season if season._state.adding]
    plan.missing = [*new_seasons, *places, *lists.missing_codes(project, layout, rows)]
    earlier = project.imports.filter(digest=upload.digest, layout=upload.layout, state=Import.State.DONE)
    seen_before, species_names = earlier.exists(), project.code_labels("species")
    columns = {column.field for column in plan.reading.columns}
    # An export has its own blank lines.
    count_files = CountFiles(project) if form.name == "weir_count" and "id" not in columns else None
    for season, season_rows in by_season.items():
        plan.totals += totals_of(layout, season.year, season_rows, species_names)
        planner = SeasonPlanner(season, findings, digest=upload.digest, seen_before=seen_before)
        if count_files:
            _plan_missed_days(plan, planner, count_files, season_rows, species_names)
        RowSplitter(form, columns, planner, findings).plan(season_rows)
        plan.relies_on |= imports_relied_on(planner, form)
        plan.seasons.append(planner.plan)
        _foresee_refusals(planner.plan, season_rows, findings)


def _plan_missed_days(
    plan: Plan, planner: SeasonPlanner, files: CountFiles, rows: list[Row], species_names: dict[str, str]
) -> None:
    season = planner.plan.season
    coverage = coverage_of(season.year, rows)
    plan.coverage += coverage
    shift = plan.shifts[season.year] = files.adding(season, coverage)
    # These go before the file's rows are written, so no row may be taken for a repeat of one.
    for line_id in shift.lines_to_void:
        planner.holdings("weir_count").live.pop(line_id, None)
    note_shift(shift, species_names, plan.findings)


def _foresee_refusals(plan: SeasonPlan, rows: list[Row], findings: Findings) -> None:
    """The writer has the last word. Asking here lets the preview list every faulty row at once."""
    if plan.season.locked and plan.steps:
        findings.ask(f"Season {plan.season.year} is locked. A biologist can unlock it to take changes.")
    if "id" in rows[0].values:
        return
    for step in plan.steps:
        if step.action == "create":
            for fault in contradictions(step.form, {**step.form.defaults, **step.values}).values():
                findings.ask(f"Row {step.number}: {fault}")


def ask_to_create(plan: Plan) -> None:
    listed = [
        f"{name.lower()} {', '.join(map(quoted, entries[:25]))}" for name, entries in plan.additions().items()
    ]
    if listed:
        plan.findings.ask(f"The project lacks these: {'; '.join(listed)}.", "create")
