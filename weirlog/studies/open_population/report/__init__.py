"""What an open-population study has to say."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Column, Heading, Link, Paragraph, Table
from weirlog.reports.formats import day, listed, number, p_value, percent
from weirlog.reports.links import records_url
from weirlog.reports.sections import Section
from weirlog.studies.open_population.gather import histories_from
from weirlog.studies.open_population.report import figures, mixing, tables
from weirlog.studies.open_population.report.method_text import methods


def results(run: Run) -> list[Block]:
    if run.result["fit"]["method"] == "schnabel":
        fitted: list[Block] = [figures.so_far(run), tables.closed_estimates(run), tables.schnabel_counts(run)]
    else:
        fitted = [
            figures.abundance(run),
            figures.so_far(run),
            tables.parameters(run),
            tables.summary_counts(run),
            figures.catch(run),
            tables.intervals(run),
        ]
    return [
        Paragraph(_summary(run)),
        *fitted,
        Heading("Goodness of fit"),
        *_fit_sentence(run),
        tables.fit_tests(run),
        *mixing.results(run),
    ]


def appendices(run: Run) -> list[Block]:
    found = histories_from(run.inputs, run.options)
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
        notes=[f"The occasions are {listed([_occasion(run, each.name) for each in found.occasions])}."],
    )
    adjusted = [tables.adjusted(run)] if "adjusted" in run.result["fit"] else []
    return [*adjusted, *mixing.appendices(run), histories]


def _occasion(run: Run, name: str) -> str:
    return f"{name} ({tables.occasion_cells(run, name)[1]})"


def _summary(run: Run) -> str:
    fit, occasions = run.result["fit"], run.result["occasions"]
    captures = sum(row["caught"] for row in fit["strata"])
    upper = "or more" if fit["upper"] is None else f"to {number(fit['upper'])}"
    sentences = [
        f"On {len(occasions)} occasions from {day(occasions[0]['first'])} to {day(occasions[-1]['last'])}, "
        f"{number(fit['handled'])} different fish were caught {number(captures)} times.",
        f"{run.headline['label']} was estimated at {number(fit['estimate'])} fish (SE {number(fit['se'])}; "
        f"95% interval {number(fit['lower'])} {upper}), of which "
        f"{percent(fit['handled'] / fit['estimate'])} were handled.",
    ]
    if retagged := run.result["retagged"]:
        sentences.append(f"{number(retagged)} fish lost a tag and were followed under a new one.")
    if left_out := run.result["left_out"]:
        sentences.append(f"{number(left_out)} fish were left out for their sex or length.")
    return " ".join(sentences)


def _fit_sentence(run: Run) -> list[Block]:
    test = run.result["fit"]["tests"][-1]
    if test["p"] is None:
        return [Paragraph("There were too few recaptures to test the model's fit.")]
    verdict = "was rejected" if test["p"] < run.options["alpha"] else "was not rejected"
    p = p_value(test["p"])
    return [
        Paragraph(
            f"The hypothesis that the model fits {verdict} (χ² = {number(test['statistic'], 2)}, "
            f"df = {test['df']}, P {'< 0.001' if p.startswith('<') else f'= {p}'})."
        )
    ]


SECTION = Section(results=results, methods=methods, appendices=appendices, estimates_weekly=True)
