"""The estimate, its precision, and how it moved through the season."""

from collections.abc import Iterator

from estimation.experiment.models import MODEL_LABELS
from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Paragraph, Table
from weirlog.reports.charts import PALE, RIVER, date_axis, hover, quantity
from weirlog.reports.formats import listed, number, percent, set_percent
from weirlog.reports.links import records_url

COUNTS = ("marked", "inspected", "recaptured")
LIMITS = {
    "estimate": ("Estimate", ",.0f"),
    "lower": ("Lower limit", ",.0f"),
    "upper": ("Upper limit", ",.0f"),
}
_REMOVALS = {"broodstock": "taken for broodstock", "sacrificed": "sacrificed", "other": "otherwise removed"}


def results(run: Run) -> Iterator[Block]:
    result = run.result
    yield Paragraph(" ".join(_result_sentences(result)))
    if precision := _precision_sentence(result["precision"]):
        yield Paragraph(precision, dashboard=True)
    yield _strata_table(run)
    if len(result["over_season"]) > 1:
        yield _season_chart(result)


def _result_sentences(result: Json) -> Iterator[str]:
    account = result["account"]
    marked, inspected, recaptured = (number(account[key]) for key in COUNTS)
    yield (
        f"{marked} fish were marked in event 1. Of {inspected} inspected in event 2, {recaptured} had been "
        "marked."
    )
    if stayed := result["stayed"]:
        yield (
            f"Radio tags showed that {percent(stayed['estimate'], 1)} of marked fish stayed (SE "
            f"{percent(stayed['se'], 1)})."
        )
    cv = percent(result["se"] / result["estimate"])
    span = f"{number(result['lower'])} " + (f"to {number(result['upper'])}" if result["upper"] else "or more")
    se = f"{'bootstrap ' * result['se_by_bootstrap']}SE {number(result['se'])}"
    yield (
        f"Abundance was estimated at {number(result['estimate'])} fish ({se}; CV {cv}; 95% interval {span})."
    )
    if result["removed"]:
        taken = listed([f"{number(fish)} {_REMOVALS[fate]}" for fate, fish in result["removals"].items()])
        yield f"That leaves {number(result['spawners'])} spawners, after {taken}."


def _precision_sentence(precision: Json) -> str:
    confidence = f"{set_percent(precision['confidence'])} confidence"
    goal = f"±{set_percent(precision['goal'])}" if precision["goal"] else ""
    if precision["reached"] is None:
        return (
            f"No mark has been recaptured, so progress towards the goal of {goal} is unknown." if goal else ""
        )
    reached = f"Relative precision is ±{percent(precision['reached'], 1)} at {confidence}"
    if not goal:
        return f"{reached}."
    if precision["reached"] <= precision["goal"]:
        return f"{reached}, which meets the goal of {goal}."
    if precision["more_to_inspect"] is None:
        return f"{reached}, short of the goal of {goal}. Meeting it takes more radio tags of known fate."
    return (
        f"{reached}, short of the goal of {goal}. Meeting it takes about "
        f"{number(precision['more_to_inspect'])} more fish inspected."
    )


def _strata_table(run: Run) -> Table:
    result = run.result
    keys = [key for key in ("marked", "marks_stayed", *COUNTS[1:]) if key in result["strata"][0]]
    rows = [[s["name"], *(s[key] for key in keys), s["estimate"], s["se"]] for s in result["strata"]]
    totals = [sum(s[key] for s in result["strata"]) for key in keys]
    notes = [f"Standard errors are by {'bootstrap' if result['se_by_bootstrap'] else 'formula'}."]
    if usual := result["conventional"]:
        notes[0] += f" The estimate ± 1.96 SE runs from {number(usual['lower'])} to {number(usual['upper'])}."
    if result["se_by_bootstrap"]:
        notes.append("The standard errors in the tables of models and of composition are by formula.")
    return Table(
        "abundance",
        "Abundance",
        [
            Column("Stratum", "text"),
            *(Column(key.replace("_", " ").capitalize()) for key in keys),
            Column("Estimate"),
            Column("SE"),
        ],
        rows,
        total=["Total", *totals, result["estimate"], result["se"]] if len(rows) > 1 else None,
        caption="Fish marked, inspected and recaptured, and estimated abundance. Model: "
        f"{MODEL_LABELS[result['chosen']]}.",
        notes=notes,
        records=records_url(run.season, "fish", species=run.analysis.species),
        dashboard=True,
    )


def _season_chart(result: Json) -> Chart:
    y = quantity("estimate", "Abundance (fish)")
    rows = result["over_season"]
    # Early limits can be a hundred times the last, and would flatten everything else.
    if max(row["upper"] or 0 for row in rows) > 5 * rows[-1]["estimate"]:
        y = quantity(
            "estimate", "Abundance (fish, log scale)", scale={"type": "log", "nice": False, "padding": 8}
        )
    tooltip = hover({"date": ("Date", "date"), **LIMITS, "recaptured": ("Recaptures so far", ",")})
    layers = [
        {
            "mark": {"type": "area", "color": PALE},
            "encoding": {"y": y | {"field": "lower"}, "y2": {"field": "upper"}},
        },
        {"mark": {"type": "line", "color": RIVER}, "encoding": {"y": y}},
        {"mark": {"type": "circle", "size": 55, "opacity": 1}, "encoding": {"y": y, "tooltip": tooltip}},
    ]
    darroch = " It is Chapman's estimate, which Darroch's replaces for the season." * (
        result["model"] == "darroch"
    )
    widened = " The season's interval is wider, to allow for the choice of model." * (
        result["interval"]["kind"].endswith("widened")
    )
    return Chart(
        "estimate-over-season",
        "The estimate as the season went on",
        {"encoding": {"x": date_axis()}, "layer": layers},
        rows,
        caption=f"Abundance and its 95% interval from the fish handled up to each day of event 2.{darroch}"
        + widened,
        dashboard=True,
    )
