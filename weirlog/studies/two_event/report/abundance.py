"""The estimate, its precision, and how it moved through the season."""

from collections.abc import Iterator

from estimation.experiment.groups import FEMALES, MALES
from estimation.experiment.models import MODEL_LABELS
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Paragraph, Table, numbers, texts
from weirlog.reports.charts import DATE, PALE, RIVER, date_axis, hover, quantity, whole
from weirlog.reports.estimates import with_limits
from weirlog.reports.formats import interval_words, listed, number, percent, set_percent
from weirlog.reports.links import species_url
from weirlog.reports.marks import dots, draw, lower_to_upper, mark, overlay
from weirlog.studies.two_event.result import Precision, TwoEventResult

LIMITS = whole(estimate="Estimate", lower="Lower limit", upper="Upper limit")
_REMOVALS = {"broodstock": "taken for broodstock", "sacrificed": "sacrificed", "other": "otherwise removed"}


def results(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    yield Paragraph(" ".join(_result_sentences(result)))
    if result.assumptions:
        yield Paragraph(" ".join(result.assumptions))
    if precision := _precision_sentence(result.precision):
        yield Paragraph(precision, dashboard=True)
    yield _strata_table(run, result)
    if len(result.over_season) > 1:
        yield _season_chart(result)


def _result_sentences(result: TwoEventResult) -> Iterator[str]:
    yield (
        f"{number(result.account.marked)} fish were marked in event 1. Of {number(result.account.inspected)} "
        f"inspected in event 2{', counting every capture' if result.replacement else ''}, "
        f"{number(result.account.recaptured)} had been marked."
    )
    if stayed := result.stayed:
        yield (
            f"Radio tags showed that {percent(stayed.estimate, 1)} of marked fish stayed (SE "
            f"{percent(stayed.se, 1)})."
        )
    cv = percent(result.se / result.estimate)
    interval = interval_words(result.lower, result.upper)
    se = f"{'bootstrap SE' if result.se_by_bootstrap else 'SE'} {number(result.se)}"
    yield f"Abundance was estimated at {number(result.estimate)} fish ({se}; CV {cv}; {interval})."
    if result.removed:
        taken = listed([f"{number(fish)} {_REMOVALS[fate]}" for fate, fish in result.removals.items()])
        yield f"That leaves {number(result.spawners)} spawners, after {taken}."
    # Season summaries, where there are any, give the composition section its females.
    if (females := result.females) and not result.summary_compositions:
        limits = interval_words(females.lower, females.upper)
        yield f"The run had {number(females.estimate)} females ({limits})."


def _precision_sentence(precision: Precision) -> str:
    confidence = f"{set_percent(precision.confidence)} confidence"
    goal = f"±{set_percent(precision.goal)}" if precision.goal else ""
    if precision.reached is None:
        return (
            f"No mark has been recaptured, so progress towards the goal of {goal} is unknown." if goal else ""
        )
    reached = f"Relative precision is ±{percent(precision.reached, 1)} at {confidence}"
    if not precision.goal:
        return f"{reached}."
    if precision.reached <= precision.goal:
        return f"{reached}, which meets the goal of {goal}."
    more = precision.more_to_inspect
    needed = "more radio tags of known fate" if more is None else f"about {number(more)} more fish inspected"
    return f"{reached}, short of the goal of {goal}. Meeting it takes {needed}."


def _strata_table(run: Run, result: TwoEventResult) -> Table:
    counts = {"Marked": [s.marked for s in result.strata]}
    if known := [s.marks_known for s in result.strata if s.marks_known is not None]:
        counts["Kept a tag"] = known
    if stayed := [s.marks_stayed for s in result.strata if s.marks_stayed is not None]:
        counts["Marks stayed"] = stayed
    counts["Inspected"] = [s.inspected for s in result.strata]
    counts["Recaptured"] = [s.recaptured for s in result.strata]
    rows = [
        [s.name, *fish, s.estimate, s.se] for s, *fish in zip(result.strata, *counts.values(), strict=True)
    ]
    notes = [f"Standard errors are by {'bootstrap' if result.se_by_bootstrap else 'formula'}."]
    if usual := result.conventional:
        notes[0] += f" The estimate ± 1.96 SE runs from {number(usual.lower)} to {number(usual.upper)}."
    if result.se_by_bootstrap:
        notes.append("The standard errors in the tables of models and of composition are by formula.")
    notes += _reallocation_notes(result)
    return Table(
        "abundance",
        "Abundance",
        texts("Stratum") + numbers(*counts, "Estimate", "SE"),
        rows,
        total=["Total", *map(sum, counts.values()), result.estimate, result.se] if len(rows) > 1 else None,
        caption="Fish marked, inspected and recaptured, and estimated abundance. Model: "
        f"{MODEL_LABELS[result.chosen]}.",
        notes=notes,
        records=species_url(run, "fish"),
        dashboard=True,
    )


def _reallocation_notes(result: TwoEventResult) -> Iterator[str]:
    """Why a stratum's counts are not those that the crew wrote down."""
    readings = result.sex_readings
    if readings and readings.misread and result.strata[0].name.startswith((FEMALES, MALES)):
        yield (
            f"The counts by sex are not as recorded: fish that only event {3 - readings.leading} sexed were "
            f"reallocated between the sexes, by how event {readings.leading} read the recaptures."
        )
    if any(warning.code == "shared_among_strata" for warning in result.warnings):
        yield "The counts include fish of unknown sex or length, which were allocated among the strata."


def _season_chart(result: TwoEventResult) -> Chart:
    y = quantity("estimate", "Abundance (fish)")
    days = result.over_season
    # Early limits can be a hundred times the last, and would flatten everything else.
    if max(day.upper or 0 for day in days) > 5 * days[-1].estimate:
        scale = {"type": "log", "nice": False, "padding": 8}
        y = quantity("estimate", "Abundance (fish, log scale)", scale=scale)
    tooltip = hover({**DATE, **LIMITS, "recaptured": ("Recaptures so far", ",")})
    band = draw(mark("area", color=PALE), **lower_to_upper("y", y))
    line = draw(mark("line", color=RIVER), y=y)
    spec = overlay(band, line, draw(dots(55), y=y, tooltip=tooltip), x=date_axis())
    rows = [{"date": day.date, "recaptured": day.recaptured, **with_limits(day)} for day in days]
    caption = "Abundance and its 95% interval from the fish handled up to each day of event 2."
    if result.model in ("darroch", "huggins"):
        plain = "Bailey's" if result.replacement else "Chapman's"
        caption += f" It is {plain} estimate, which {result.model.capitalize()}'s replaces for the season."
    if result.interval.kind.endswith("widened"):
        caption += " The season's interval is wider, to allow for the choice of model."
    title = "The estimate as the season went on"
    return Chart("estimate-over-season", title, spec, rows, caption=caption, dashboard=True)
