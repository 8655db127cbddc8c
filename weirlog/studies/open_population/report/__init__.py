"""What an open-population study has to say."""

from estimation.results import HypothesisTest
from weirlog.analysis.models import Run
from weirlog.analysis.results import headline_of
from weirlog.reports.blocks import Block, Cell, Heading, Link, Paragraph, Table, numbers, texts
from weirlog.reports.formats import day, interval_words, listed, number, p_relation, percent
from weirlog.reports.links import records_url
from weirlog.reports.sections import Section
from weirlog.studies.open_population.gather import histories_from
from weirlog.studies.open_population.linking import TaggedFish
from weirlog.studies.open_population.report import figures, mixing, tables
from weirlog.studies.open_population.report.method_text import methods
from weirlog.studies.open_population.result import (
    JollySeberFit,
    OpenPopulationResult,
    OpenPopulationSettings,
    SchnabelFit,
)


def results(run: Run) -> list[Block]:
    result = OpenPopulationResult.of(run)
    fit, so_far = result.fit, figures.so_far(result)
    if isinstance(fit, JollySeberFit):
        fitted: list[Block] = [
            figures.abundance(fit),
            so_far,
            tables.parameters(run, fit),
            tables.summary_counts(run, fit),
            figures.catch(fit),
            tables.intervals(fit),
        ]
    else:
        fitted = [so_far, tables.closed_estimates(fit), tables.schnabel_counts(run, fit)]
    caption = "Chi-square tests of the model's fit."
    return [
        Paragraph(_summary(result, headline.label if (headline := headline_of(run)) else "Abundance")),
        *fitted,
        Heading("Goodness of fit"),
        Paragraph(_fit_sentence(fit.tests[-1], OpenPopulationSettings.of(run).alpha)),
        tables.chi_square_table("goodness-of-fit", "Tests of fit", fit.tests, caption),
        *mixing.results(result),
    ]


def appendices(run: Run) -> list[Block]:
    def row(fish: TaggedFish) -> list[Cell]:
        tag = Link(fish.tag, records_url(run.season, "fish", q=fish.tag)) if fish.tag else "No tag"
        return [tag, ", ".join(fish.tags[1:]) or None, fish.sex, " ".join(map(str, fish.codes)), fish.count]

    if OpenPopulationResult.of(run).batch_marked:
        return mixing.appendices(run)
    fit, found = OpenPopulationResult.of(run).fit, histories_from(run.inputs, run.options)
    occasions = [f"{each.name} ({tables.dates(each.first, each.last)})" for each in found.occasions]
    histories = Table(
        "capture-histories",
        "Capture histories",
        texts("Tag", "Retagged with", "Sex", "History") + numbers("Fish"),
        [row(fish) for fish in found.fish],
        caption="Each fish's history: 0 is not caught, 1 caught and released, 2 caught and not released.",
        notes=[f"The occasions are {listed(occasions)}."],
    )
    adjusted = [tables.adjusted(run, fit)] if isinstance(fit, JollySeberFit) else []
    return [*adjusted, *mixing.appendices(run), histories]


def _summary(result: OpenPopulationResult, label: str) -> str:
    fit, occasions = result.fit, result.occasions
    captures = sum(row.caught for row in fit.strata)
    at_least = "at least " if _may_repeat(result) else ""
    handled = percent(fit.handled / fit.estimate)
    sentences = [
        f"On {len(occasions)} occasions from {day(occasions[0].first)} to {day(occasions[-1].last)}, "
        f"{at_least}{number(fit.handled)} different fish were caught {number(captures)} times.",
        f"{label} was estimated at {number(fit.estimate)} fish (SE {number(fit.se)}; "
        f"{interval_words(fit.lower, fit.upper)}), of which {handled} were handled.",
    ]
    if result.retagged:
        sentences.append(f"{number(result.retagged)} fish lost a tag and were followed under a new one.")
    if result.left_out:
        sentences.append(f"{number(result.left_out)} fish were left out for their sex or length.")
    return " ".join(sentences)


def _may_repeat(result: OpenPopulationResult) -> bool:
    """Whether fish that got no mark could have been counted as new more than once."""
    fit = result.fit
    return isinstance(fit, SchnabelFit) and fit.handled < sum(s.caught - s.recaptured for s in fit.strata)


def _fit_sentence(test: HypothesisTest, alpha: float) -> str:
    if test.p is None:
        return "There were too few recaptures to test the model's fit."
    verdict = "was rejected" if test.p < alpha else "was not rejected"
    outcome = f"χ² = {number(test.statistic, 2)}, df = {test.df}, P {p_relation(test.p)}"
    return f"The hypothesis that the model fits {verdict} ({outcome})."


SECTION = Section(results=results, methods=methods, appendices=appendices, estimates_weekly=True)
