"""What a report says of the study itself, from the season's settings and records."""

import datetime
from collections.abc import Iterator, Sequence

from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records, rows_of
from weirlog.reports.blocks import Block, Column, Paragraph, Table
from weirlog.reports.formats import date_range, day, listed, number, set_percent, species_words
from weirlog.reports.sections import section_of
from weirlog.reports.years import goal_text

# What each kind of season measures, and how.
_AIMS: dict[str, tuple[str, str]] = {
    Season.Kind.WEIR: ("Passage", "a weir"),
    Season.Kind.TWO_EVENT: ("Abundance", "a two-event mark–recapture experiment"),
    Season.Kind.OPEN_POPULATION: ("Escapement", "a mark–recapture experiment over several occasions"),
    Season.Kind.SMOLT_TRAP: ("Abundance", "a smolt trap"),
    Season.Kind.SURVEYS: ("Escapement", "spawner surveys"),
}
# The form, what one of its records is called, and which of them are meant.
_FIELDWORK: tuple[tuple[str, str, dict[str, object]], ...] = (
    ("weir_day", "counted weir day", {"status__in": ("counted", "partial")}),
    ("capture_event", "marking sample", {"stage": "marking"}),
    ("capture_event", "recapture sample", {"stage": "recovery"}),
    ("capture_event", "capture event", {"stage": None}),
    ("trap_check", "trap check", {}),
    ("efficiency_release", "efficiency release", {}),
    ("tracking_survey", "tracking survey", {}),
    ("spawner_survey", "spawner survey", {}),
)
_MOST_PLACES_NAMED = 8


def stock(season: Season, species: str) -> str:
    """The fish and their river, within a sentence. Most projects are named for both."""
    project = season.project
    name = species_words(project.code_labels("species").get(species, species))
    if name.casefold() in project.name.casefold():
        return project.name
    return f"{name} in the {project.name} project"


def title(season: Season) -> str:
    return f"{_AIMS[season.kind][0]} of {stock(season, season.species)}, {season.year}"


def opening(season: Season) -> str:
    aim, means = _AIMS[season.kind]
    sentence = (
        f"The {aim.lower()} of {stock(season, season.species)} in {season.year} was studied with {means}."
    )
    return sentence + " The data are simulated." * season.simulated


def key_words(season: Season, analyses: Sequence[Analysis]) -> list[str]:
    methods = [
        kinds()[each.kind].label.lower() for each in analyses if not section_of(each.kind).is_background
    ]
    return list(dict.fromkeys([stock(season, season.species), _AIMS[season.kind][0].lower(), *methods]))


def introduction(season: Season) -> list[str]:
    aim = f"The objective was to estimate the {_AIMS[season.kind][0].lower()} of "
    aim += f"{stock(season, season.species)} in {season.year}"
    if season.precision_goal:
        aim += f" within {set_percent(season.precision_goal)} of its true value, "
        aim += f"{set_percent(season.precision_confidence)} of the time"
    aim += "."
    if goal := season.goals.filter(species=season.species).first():
        aim += f" The escapement goal was {goal_text(goal)} fish."
    return [text for text in (season.project.description, aim, season.notes) if text]


def data_collection(season: Season) -> list[Block]:
    fieldwork = "; ".join(_fieldwork(season))
    sentences = [f"The records hold {fieldwork}."] if fieldwork else []
    measured = live_records(season, "fish").filter(length__isnull=False).order_by()
    if types := {
        each or season.length_type for each in measured.values_list("length_type", flat=True).distinct()
    }:
        labels = season.project.code_labels("length_type")
        ways = [f"{labels.get(code, code).lower()} ({code})" for code in sorted(types)]
        sentences.append(f"Lengths are in millimetres, measured as {listed(ways)}.")
    return [*([Paragraph(" ".join(sentences))] if sentences else []), *_mark_schedule(season)]


def _span(dates: set[datetime.date]) -> str:
    first, last = min(dates), max(dates)
    return f"from {date_range(first, last)}" if first < last else f"on {day(last, year=True)}"


def _fieldwork(season: Season) -> Iterator[str]:
    gears = season.project.code_labels("gear")
    for form_name, noun, which in _FIELDWORK:
        sheets, fields = live_records(season, form_name).filter(**which).order_by(), FORMS[form_name].by_name
        if not (count := sheets.count()):
            continue
        ends = [name for name in ("date", "end_date") if name in fields]
        dates = {date for row in sheets.values_list(*ends).distinct() for date in row if date}
        when = _span(dates) if dates else "with no date"
        if dates and (undated := sheets.filter(date=None).count()):
            when += f" ({number(undated)} with no date)"
        sentence = f"{number(count)} {noun}{'s' * (count > 1)} {when}"
        for place in {"site", "reach"} & fields.keys():
            named = set(sheets.values_list(f"{place}__name", flat=True).distinct())
            if names := sorted(filter(None, named)):
                names += ["places not recorded"] * (None in named and len(names) < _MOST_PLACES_NAMED)
                sentence += (
                    f", at {listed(names) if len(names) <= _MOST_PLACES_NAMED else f'{len(names)} places'}"
                )
        if "gear" in fields and (
            used := sorted(filter(None, sheets.values_list("gear", flat=True).distinct()))
        ):
            sentence += f" (gear: {listed([gears.get(code, code).lower() for code in used])})"
        yield sentence


def _mark_schedule(season: Season) -> list[Block]:
    marks = season.project.code_labels("mark")
    rows = [
        [period["date"], period["end_date"], period["mark"], marks.get(period["mark"])]
        for period in rows_of(live_records(season, "punch_period"), ("date", "end_date", "mark"))
    ]
    columns = [Column("From", "day"), Column("To", "day"), Column("Code", "text"), Column("Mark", "text")]
    return (
        [Table("mark-schedule", "Secondary marks scheduled for each period", columns, rows)] if rows else []
    )
