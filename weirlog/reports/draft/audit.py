"""The last appendix: what is in doubt, and how to compute each result again."""

from collections.abc import Iterator, Mapping

from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
from weirlog.projects.models import Season
from weirlog.records.checks.finding import CHECKS
from weirlog.records.definitions import FORMS
from weirlog.records.models import Flag
from weirlog.records.reading import live_records
from weirlog.reports.blocks import Block, Column, Table
from weirlog.reports.formats import moment


def blocks(season: Season, names: Mapping[Analysis, str]) -> list[Block]:
    runs = {name: each.shown_run for each, name in names.items() if each.shown_run}
    tables = (_open_flags(season), _runs(season, runs), _settings(runs), _records(season))
    return [table for table in tables if table.rows]


def _texts(*labels: str) -> list[Column]:
    return [Column(label, "text") for label in labels]


def _open_flags(season: Season) -> Table:
    flags = season.flags.filter(state=Flag.State.OPEN).values_list("date", "check_name", "message")
    rows = [
        [date.isoformat() if date else None, CHECKS[check].label, message] for date, check, message in flags
    ]
    return Table(
        "open-flags",
        "Open flags",
        [Column("Date", "day"), *_texts("Check", "Finding")],
        sorted(rows, key=lambda row: (row[0] or "", *row[1:])),
        caption="These data checks failed, and have been neither corrected nor accepted.",
    )


def _runs(season: Season, runs: Mapping[str, Run]) -> Table:
    rows = [
        [
            name,
            "Final" if run.analysis.final_run_id else "Not final",
            moment(run.created_at, season.project),
            run.engine_version,
            str(run.seed),
        ]
        for name, run in runs.items()
    ]
    return Table(
        "runs",
        "How each result was computed",
        _texts("Analysis", "Status", "Computed", "Weirlog version", "Random seed"),
        rows,
        notes=[f"{name}: {run.reason}" for name, run in runs.items() if run.reason],
    )


def _settings(runs: Mapping[str, Run]) -> Table:
    rows = [[name, *setting] for name, run in runs.items() for setting in _chosen(run)]
    return Table(
        "settings", "Settings that differ from the defaults", _texts("Analysis", "Setting", "Value"), rows
    )


def _chosen(run: Run) -> Iterator[tuple[str, str]]:
    form = kinds()[run.analysis.kind].options_form(season=run.season)
    for name, field in form.fields.items():
        if (value := run.options.get(name, field.initial)) != field.initial and (value or field.initial):
            choices = {str(key): str(label) for key, label in getattr(field, "choices", ())}
            yield str(form[name].label), choices.get(str(value)) or _plain(value)


def _plain(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list):
        return ", ".join(map(_plain, value)) or "None"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _records(season: Season) -> Table:
    counts = [(form.plural, live_records(season, form.name).count()) for form in FORMS.values()]
    return Table(
        "records",
        "Records behind this report",
        [Column("Form", "text"), Column("Records")],
        [row for row in counts if row[1]],
        notes=["A record of fish may stand for a batch. The season's workbook holds every record."],
    )
