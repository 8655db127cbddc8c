"""What the spawner surveys have to say."""

from django.db.models import Sum

from weirlog.analysis.models import Analysis, Run
from weirlog.projects.models import Project
from weirlog.records.reading import live_records
from weirlog.reports.blocks import Block, Heading, Paragraph
from weirlog.reports.formats import day, number, percent, plural, se_note
from weirlog.reports.sections import Section
from weirlog.reports.week_parts import Series, WeekInHand, WeekPart
from weirlog.studies.surveys.report import counts, expansion, observers
from weirlog.studies.surveys.report.method_text import methods
from weirlog.studies.surveys.result import SurveyFit, SurveysResult
from weirlog.studies.surveys.years import PEAK


def results(run: Run) -> list[Block]:
    calibration = expansion.blocks(run)
    return [
        Paragraph(" ".join(_sentences(SurveysResult.of(run)))),
        *counts.blocks(run),
        *([Heading("Expansion factors and other years"), *calibration] if calibration else []),
        *observers.blocks(run),
    ]


def appendices(run: Run) -> list[Block]:
    return [*counts.appendices(run), *expansion.peaks_by_reach(run)]


def across_years(project: Project, species: str) -> list[Block]:
    """Every run holds all the years, so the newest season's speaks for the project."""
    analyses = Analysis.objects.filter(season__project=project, kind="surveys", species=species)
    newest = analyses.filter(latest_run__isnull=False).order_by("-season__year").first()
    return expansion.blocks(newest.latest_run) if newest and newest.latest_run else []


def _sentences(result: SurveysResult) -> list[str]:
    own, index, sentences = result.own_year, result.leading, []
    if peak := result.peak:
        surveys = plural(len(result.counts), "survey")
        highest = f"{number(peak.estimate)} fish, on {day(peak.date)}"
        sentences.append(f"The highest count from {surveys} was {highest}.")
    if own.peak_is_reported or index != PEAK:
        reported = "reported " if index == PEAK else ""
        value = number(own.indices[index], expansion.decimals_of(index))
        sentences.append(f"The {reported}{index} was {value}.")
    if area := result.area:
        sentences.append(f"The area under the curve gave {_with_se(area, 0, ' fish')}.")
    if factor := result.calibration.factors.get(str(result.year)):
        fish = f"abundance of {number(factor.abundance)} fish"
        sentences.append(
            f"That is {percent(1 / factor.estimate)} of the {fish}, for an expansion factor of "
            f"{_with_se(factor, 1)}."
            if index == PEAK and not result.area
            else f"Against the {fish}, the {index} has an expansion factor of {_with_se(factor, 1)}."
        )
    if expanded := result.expanded.get(str(result.year)):
        sentences.append(f"By the mean expansion factor, escapement was {_with_se(expanded, 0, ' fish')}.")
    return sentences


def _with_se(estimate: SurveyFit, decimals: int, unit: str = "") -> str:
    return f"{number(estimate.estimate, decimals)}{unit}{se_note(number(estimate.se, decimals))}"


def weekly(given: WeekInHand) -> WeekPart:
    season = given.season
    lines = live_records(season, "survey_count").filter(species=season.species, live__isnull=False).order_by()
    highest: dict[str, int] = {}
    for _, date, fish in lines.values_list("spawner_survey", "date").annotate(fish=Sum("live")):
        highest[date.isoformat()] = max(highest.get(date.isoformat(), 0), fish)
    return WeekPart(series=[Series("Highest live count", highest, peak=True)] if highest else [])


SECTION = Section(
    results=results, methods=methods, appendices=appendices, across_years=across_years, weekly=weekly
)
