"""What an open-population study has to say."""

from estimation.results import HypothesisTest
from weirlog.analysis.models import Run
from weirlog.analysis.results import headline_of
from weirlog.reports.blocks import Block, Column, Heading, Link, Paragraph, Table
from weirlog.reports.formats import day, listed, number, p_value, percent
from weirlog.reports.links import records_url
from weirlog.reports.sections import Section
from weirlog.studies.open_population.gather import histories_from
from weirlog.studies.open_population.report import figures, mixing, tables
from weirlog.studies.open_population.report.method_text import methods
from weirlog.studies.open_population.result import JollySeberFit, OpenPopulationResult, OpenPopulationSettings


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
    return [
        Paragraph(_summary(result, headline.label if (headline := headline_of(run)) else "Abundance")),
        *fitted,
        Heading("Goodness of fit"),
        Paragraph(_fit_sentence(fit.tests[-1], OpenPopulationSettings.of(run).alpha)),
        tables.fit_tests(fit),
        *mixing.results(result),
    ]


def appendices(run: Run) -> list[Block]:
    fit, found = OpenPopulationResult.of(run).fit, histories_from(run.inputs, run.options)
    occasions = [f"{each.name} ({tables.dates(each.first, each.last)})" for each in found.occasions]
    histories = Table(
        "capture-histories",
        "Capture histories",
        [*(Column(label, "text") for label in ("Tag", "Retagged with", "Sex", "History")), Column("Fish")],
        [
            [
                Link(fish.tag, records_url(run.season, "fish", q=fish.tag)) if fish.tag else "No tag",
                ", ".join(fish.tags[1:]) or None,
                fish.sex,
                " ".join(map(str, fish.codes)),
                fish.count,
            ]
            for fish in found.fish
        ],
        caption="Each fish's history: 0 is not caught, 1 caught and released, 2 caught and not released.",
        notes=[f"The occasions are {listed(occasions)}."],
    )
    adjusted = [tables.adjusted(run, fit)] if isinstance(fit, JollySeberFit) else []
    return [*adjusted, *mixing.appendices(run), histories]


def _summary(result: OpenPopulationResult, label: str) -> str:
    fit, occasions = result.fit, result.occasions
    captures = sum(row.caught for row in fit.strata)
    upper = "or more" if fit.upper is None else f"to {number(fit.upper)}"
    sentences = [
        f"On {len(occasions)} occasions from {day(occasions[0].first)} to {day(occasions[-1].last)}, "
        f"{number(fit.handled)} different fish were caught {number(captures)} times.",
        f"{label} was estimated at {number(fit.estimate)} fish (SE {number(fit.se)}; "
        f"95% interval {number(fit.lower)} {upper}), of which "
        f"{percent(fit.handled / fit.estimate)} were handled.",
    ]
    if result.retagged:
        sentences.append(f"{number(result.retagged)} fish lost a tag and were followed under a new one.")
    if result.left_out:
        sentences.append(f"{number(result.left_out)} fish were left out for their sex or length.")
    return " ".join(sentences)


def _fit_sentence(test: HypothesisTest, alpha: float) -> str:
    if test.p is None:
        return "There were too few recaptures to test the model's fit."
    verdict = "was rejected" if test.p < alpha else "was not rejected"
    p = p_value(test.p)
    return (
        f"The hypothesis that the model fits {verdict} (χ² = {number(test.statistic, 2)}, "
        f"df = {test.df}, P {'< 0.001' if p.startswith('<') else f'= {p}'})."
    )


SECTION = Section(results=results, methods=methods, appendices=appendices, estimates_weekly=True)
