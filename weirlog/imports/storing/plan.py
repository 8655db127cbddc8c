"""All that an import would do. Planning writes nothing."""

from dataclasses import dataclass, field

from weirlog.imports.balance.totals import Total, totals_of
from weirlog.imports.findings import Findings, ReadError, leaving_out, quoted, row_list
from weirlog.imports.layouts import LAYOUTS, Layout, Row
from weirlog.imports.models import Import
from weirlog.imports.reader import read
from weirlog.imports.reading import Balance, Difference, Reading
from weirlog.imports.sheets import sheet_name
from weirlog.imports.storing import lists, trap_rows
from weirlog.imports.storing.balance import StoredBalance, balance_of, counted_fields, label_of, sum_of
from weirlog.imports.storing.coverage import Coverage, coverage_of
from weirlog.imports.storing.earlier import EarlierImports
from weirlog.imports.storing.histories import captures_of
from weirlog.imports.storing.missed_days import CountFiles, Shift, note_shift
from weirlog.imports.storing.outages import settle_outages
from weirlog.imports.storing.records_of_rows import RowSplitter
from weirlog.imports.storing.reliance import imports_relied_on
from weirlog.imports.storing.season_plan import SeasonPlan
from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.imports.storing.seasons import rows_by_season
from weirlog.imports.storing.undated import place_undated
from weirlog.projects.models import Code, Project, Reach, Season, Site
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.definitions import FORMS, Field, Form
from weirlog.records.definitions.rules import contradictions
from weirlog.records.purposes import has_two_events


@dataclass
class Plan:
    """`missing` holds the unsaved seasons, places and codes that the records need."""

    reading: Reading
    missing: list[Season | Site | Reach | Code] = field(default_factory=list)
    seasons: list[SeasonPlan] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    balances: list[StoredBalance] = field(default_factory=list)
    relies_on: set[str] = field(default_factory=set)
    coverage: list[Coverage] = field(default_factory=list)
    shifts: dict[int, Shift] = field(default_factory=dict)

    @property
    def findings(self) -> Findings:
        return self.reading.findings

    @property
    def layout(self) -> Layout:
        """That of the rows as they are stored. Capture histories become fish."""
        return self.reading.layout if self.reading.layout.form else LAYOUTS["fish"]

    @property
    def form(self) -> Form:
        return self.layout.form or FORMS["fish"]

    @property
    def counted(self) -> list[Field]:
        return counted_fields(self.layout, self.form)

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
    rows = plan.reading.rows if plan.reading.layout.form else captures_of(plan.reading)
    as_read = [(counted, _as_read(plan.reading, counted, rows)) for counted in plan.counted]
    place_undated(plan.form, rows, plan.findings)
    by_season = _locate(plan, upload.project, rows)
    if plan.findings.questions:
        return
    _plan_seasons(plan, upload, by_season)
    if not plan.findings.questions:
        plan.balances = [balance_of(plan.form, counted, read, plan.seasons) for counted, read in as_read]


def _as_read(reading: Reading, counted: Field, rows: list[Row]) -> Balance:
    label, total = label_of(counted), sum_of(counted, rows)
    balance = next(
        (each for each in reading.balances if each.label == label), Balance(label, total, total, [])
    )
    if reading.layout.form or balance.read == total:
        return balance
    captures = Difference(total - balance.read, "as each capture of a fish is a record")
    return Balance(label, balance.in_file, total, [*balance.differences, captures])


def _locate(plan: Plan, project: Project, rows: list[Row]) -> dict[Season, list[Row]]:
    """Give each row its species, place and season, and list those that the project lacks."""
    findings, layout, form = plan.findings, plan.layout, plan.form
    lists.require_species(project, layout, rows, findings)
    first = next((row for row in rows if "date" in row.values), rows[0])
    sheet = sheet_name(form, first.values) if form.parents and "id" not in first.values else form.name
    places = lists.resolve_places(project, layout, rows, findings, sheet=sheet)
    if findings.questions:
        return {}
    by_season = rows_by_season(project, form, rows, findings)
    for season, season_rows in by_season.items():
        trap_rows.link_releases(season, season_rows, findings)
    new_seasons = [season for season in by_season if season._state.adding]
    plan.missing = [*new_seasons, *places, *lists.missing_codes(project, layout, rows)]
    return by_season


def _plan_seasons(plan: Plan, upload: Import, by_season: dict[Season, list[Row]]) -> None:
    form, findings = plan.form, plan.findings
    earlier, species_names = EarlierImports(upload), upload.project.code_labels("species")
    columns = {column.field for column in plan.reading.columns}
    # An export has its own blank lines.
    count_files = CountFiles(upload.project) if form.name == "weir_count" and "id" not in columns else None
    for season, rows in by_season.items():
        planner = SeasonPlanner(season, findings, earlier)
        if count_files:
            rows = settle_outages(planner, rows, findings)
            _plan_missed_days(plan, planner, count_files, rows, species_names)
        plan.totals += totals_of(plan.layout, season.year, rows, species_names)
        RowSplitter(form, columns, planner, findings).plan(rows)
        plan.relies_on |= imports_relied_on(planner, form)
        plan.seasons.append(planner.plan)
        _note_missing_purposes(planner.plan, findings)
    _foresee_refusals(plan, is_export="id" in columns)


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


def _foresee_refusals(plan: Plan, *, is_export: bool) -> None:
    """The writer has the last word. Asking here lets the preview list every faulty row at once."""
    faulty: dict[str, list[tuple[int, str]]] = {}
    for season in plan.seasons:
        if season.season.locked and season.steps:
            plan.findings.ask(
                f"Season {season.season.year} is locked. A biologist can unlock it to take changes."
            )
        for step in () if is_export else season.steps:
            if step.action == "create":
                for name, fault in contradictions(step.form, {**step.form.defaults, **step.values}).items():
                    faulty.setdefault(name, []).append((step.number, fault))
    for (number, fault), *others in faulty.values():
        numbers = [other for other, _ in others]
        also = f" So too in {row_list(numbers)}." if numbers else ""
        plan.findings.ask(f"Row {number}: {fault}{also}", offers=[leaving_out([number, *numbers])])


def _note_missing_purposes(plan: SeasonPlan, findings: Findings) -> None:
    new = (
        step.values for step in plan.steps if step.action == "create" and step.form.name == "capture_event"
    )
    unsaid = (sheet for sheet in new if not (sheet.get("stage") or sheet.get("opportunistic")))
    if any(sheet.get("date") for sheet in unsaid) and has_two_events(plan.season):
        findings.note(
            "Some rows do not say whether they are of marking or of recapture, so their fish are left out of "
            "the estimate. Set the Event for the file, or each sheet's purpose afterward, under Review."
        )


def ask_to_create(plan: Plan) -> None:
    listed = [
        f"{name.lower()} {', '.join(map(quoted, entries[:25]))}" for name, entries in plan.additions().items()
    ]
    if listed:
        plan.findings.ask(f"The project lacks these: {'; '.join(listed)}.", "create")
