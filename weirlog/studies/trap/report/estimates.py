"""The run by each model, by stratum and by treatment group."""

from django.utils.text import slugify

from weirlog.analysis.models import Run
from weirlog.analysis.stored import Fit
from weirlog.reports.blocks import Block, Chart, Column, Link, Paragraph, Table, numbers, percents, texts
from weirlog.reports.charts import DATE, PALE, RIVER, date_axis, hover, quantity, whole
from weirlog.reports.estimates import with_limits
from weirlog.reports.formats import day, number, percent
from weirlog.reports.marks import draw, lower_to_upper, mark, overlay
from weirlog.studies.trap.options import MODEL_LABELS
from weirlog.studies.trap.report import catch, efficiency
from weirlog.studies.trap.report.figures import FIGURE_COLUMNS, figures, in_words
from weirlog.studies.trap.result import Expansion, PooledExpansion, TrapResult


def leading(result: TrapResult) -> dict[str, Fit]:
    """By model, the estimate from the releases that the biologist chose."""
    fits = {
        "carlson": result.carlson and result.carlson.of_group(result.group),
        "simple": result.simple and result.simple.of_group(result.group),
        "spline": result.spline,
    }
    return {model: fit for model, fit in fits.items() if fit}


def sentences(result: TrapResult) -> list[Block]:
    model, fit = result.model, leading(result)[result.model]
    released, recaptured, _ = efficiency.counts(result.checked_releases)
    source = f"the {result.group} releases" if result.group else "all releases"
    name = "Carlson's" if model == "carlson" else f"the {model}"
    outcome = f"the run was {in_words(fit)}" if fit.estimate is not None else "there is no estimate"
    text = (
        f"{catch.sentence(result).text} Of {number(released)} marked fish released above it, "
        f"{number(recaptured)} were recaptured. By {name} model, from {source}, {outcome}."
    )
    if result.gaps and model != "spline" and result.spline:
        text += (
            " That leaves out the fish missed on incomplete days. The spline model, which estimates them and "
            f"is recommended for such a season, gave {in_words(result.spline)}."
        )
    if fall_back := result.carlson and result.carlson.fall_back:
        text += (
            f" Every model allows for fall-back: {number(fall_back.passed)} of {number(fall_back.tracked)} "
            f"radio-tagged fish went on past the trap, so only {percent(fall_back.share)} of the marked fish "
            "were counted as available to it."
        )
    return [Paragraph(text)]


def comparison(run: Run, carlson: PooledExpansion, simple: PooledExpansion) -> Table:
    result = TrapResult.of(run)
    fits, chosen, notes = leading(result), carlson.of_group(result.group), []
    if usual := fits[result.model].conventional:
        notes.append(f"The leading estimate ± 1.96 SE is {number(usual.lower)} to {number(usual.upper)}.")
    if result.spline and result.spline.summary == "median":
        notes.append("The spline's run is its posterior median, since its mean is unstable here.")
    if chosen.lower is not None and chosen.lower == simple.of_group(result.group).lower:
        notes.append(
            "Carlson's model and the simple one share an interval, which comes from the counts alone."
        )
    if drawn := chosen.bootstrap_interval:
        notes.append(
            f"Carlson's bootstrap gave an SE of {number(chosen.bootstrap_se)} and a percentile interval "
            f"of {number(drawn.lower)} to {number(drawn.upper)}."
        )
    return Table(
        "models",
        "The run by each model",
        [Column("Model", "text"), *FIGURE_COLUMNS],
        [
            [MODEL_LABELS[model] + (" (leads)" if model == result.model else ""), *figures(fit)]
            for model, fit in fits.items()
        ],
        caption=f"Estimated run of {catch.subject(run)}.",
        notes=notes,
        records=catch.catch_url(run),
    )


def leading_strata(run: Run, carlson: PooledExpansion, simple: PooledExpansion) -> Table:
    name = TrapResult.of(run).group
    return _strata(run, "strata", "The run by stratum", carlson.of_group(name), simple.of_group(name), name)


def group_strata(run: Run, carlson: PooledExpansion, simple: PooledExpansion) -> list[Table]:
    tables = []
    for place, (name, fit) in enumerate(carlson.groups.items(), 1):
        key, title = f"strata-{place}-{slugify(name)}", f"The run by stratum: {name}"
        tables.append(_strata(run, key, title, fit, simple.groups[name], name))
    return tables


def _strata(run: Run, key: str, title: str, carlson: Expansion, simple: Expansion, group: str) -> Table:
    url, strata = catch.catch_url(run, kind="unmarked"), carlson.strata
    rows = [
        [
            s.name,
            f"{day(s.first_day)} to {day(s.last_day)}",
            Link(s.unmarked, f"{url}&date__gte={s.first_day}&date__lte={s.last_day}"),
            *(s.released, s.recaptured, s.efficiency),
            *(s.estimate, s.se, plain.estimate, plain.se),
        ]
        for s, plain in zip(strata, simple.strata, strict=True)
    ]
    caught = sum(s.unmarked or 0 for s in strata)
    released, recaptured = sum(s.released for s in strata), sum(s.recaptured for s in strata)
    counts = [caught, released, recaptured, recaptured / released if released else None]
    columns = texts("Stratum", "Days") + numbers("Unmarked catch", "Released", "Recaptured")
    columns += percents("Efficiency") + numbers("Carlson run", "Carlson SE", "Simple run", "Simple SE")
    notes = [w.message for w in carlson.warnings if w.code in ("strata_pooled", "no_recaptures")]
    if carlson.fall_back:
        notes.append("Efficiency is the share recaptured of all fish released. The runs allow for fall-back.")
    return Table(
        key,
        title,
        columns,
        rows,
        total=["Total", "", *counts, carlson.estimate, carlson.se, simple.estimate, simple.se],
        caption=f"Trap efficiency and run by stratum, from {f'the {group}' if group else 'all'} releases: "
        f"{catch.subject(run)}.",
        notes=notes,
        records=url,
    )


def groups(run: Run, carlson: PooledExpansion, simple: PooledExpansion) -> list[Block]:
    table = Table(
        "groups",
        "The run by treatment group",
        texts("Releases") + FIGURE_COLUMNS + numbers("Simple run", "Simple SE"),
        [
            [name, *figures(fit), simple.groups[name].estimate, simple.groups[name].se]
            for name, fit in carlson.groups.items()
        ],
        total=["All releases", *figures(carlson), simple.estimate, simple.se],
        caption="The whole run by Carlson's model and the simple one, as each treatment group alone "
        f"estimates it: {catch.subject(run)}.",
    )
    return [table] if carlson.groups else []


def history(run: Run) -> Chart:
    y = quantity("estimate", "Smolts to date")
    tooltip = hover(DATE | whole(estimate="Run to date", lower="95% lower", upper="95% upper"))
    band = draw(mark("area", color=PALE), where="datum.upper !== null", **lower_to_upper("y", y))
    line = draw(mark("line", color=RIVER, point={"color": RIVER}), y=y, tooltip=tooltip)
    return Chart(
        "history",
        "The estimate as the season went on",
        overlay(band, line, x=date_axis()),
        [{"date": then.date, **with_limits(then)} for then in TrapResult.of(run).history or ()],
        caption="Carlson's estimate and its 95% interval, from the records up to each day.",
        records=catch.catch_url(run),
        dashboard=True,
    )
