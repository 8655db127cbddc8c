"""The estimate, the models beside it, and its bootstrap."""

from collections.abc import Iterator
from typing import Any

from estimation.experiment.models import MODEL_LABELS
from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Heading, Paragraph, Table
from weirlog.reports.charts import GREY, PALE, RIVER, SALMON, category, date_axis, hover, quantity
from weirlog.reports.formats import number, percent
from weirlog.reports.links import records_url

_COUNTS = ("marked", "inspected", "recaptured")
_LIMITS = {
    "estimate": ("Estimate", ",.0f"),
    "lower": ("Lower limit", ",.0f"),
    "upper": ("Upper limit", ",.0f"),
}
_REMOVALS = {"broodstock": "taken for broodstock", "sacrificed": "sacrificed", "other": "otherwise removed"}


def estimate(run: Run) -> Iterator[Block]:
    result = run.result
    yield Paragraph(" ".join(_result_sentences(result)))
    if precision := _precision_sentence(result["precision"]):
        yield Paragraph(precision, dashboard=True)
    yield _strata_table(run)
    if len(result["over_season"]) > 1:
        yield _season_chart(result)


def choice_of_model(run: Run) -> Iterator[Block]:
    result = run.result
    yield Heading("Choice of model")
    yield from map(Paragraph, result["reasons"])
    if run.reason:
        yield Paragraph(f"The biologist's reason for these settings: {run.reason}")
    fitted = {name: model for name, model in result["alternatives"].items() if not model["unavailable"]}
    pooled = fitted["pooled"]["estimate"]

    def standing(name: str) -> str:
        roles = [
            role for role, key in (("recommended", "recommended"), ("used", "chosen")) if result[key] == name
        ]
        return ", ".join(roles).capitalize()

    yield Table(
        "models",
        "Models side by side",
        [
            Column("Model", "text"),
            *map(Column, ("Estimate", "SE", "95% lower", "95% upper")),
            Column("Of pooled", "percent", 1),
            Column("Standing", "text"),
        ],
        [
            [
                MODEL_LABELS[name],
                *(m[key] for key in ("estimate", "se", "lower")),
                _upper(m),
                m["estimate"] / pooled,
                standing(name),
            ]
            for name, m in fitted.items()
        ],
        caption="Abundance under each model that could be fitted, with standard errors by formula.",
        notes=[
            f"{MODEL_LABELS[name]} was not fitted. {model['unavailable']}"
            for name, model in result["alternatives"].items()
            if model["unavailable"]
        ],
    )
    if len(fitted) > 1:
        yield _models_chart(fitted, result["chosen"])


def bootstrap(run: Run) -> Iterator[Block]:
    result, drawn = run.result, run.result["bootstrap"]
    if not drawn:
        return
    yield Heading("Bootstrap")

    def row(name: str, point: float, spread: Json) -> list[Any]:
        limits = (spread["interval"][end] for end in ("lower", "upper"))
        cv, bias = spread["se"] / max(point, 1), spread["mean"] / max(point, 1) - 1
        return [name, point, spread["mean"], spread["se"], *limits, cv, 1.96 * cv, bias]

    rows = [
        row(s["name"], s["estimate"], spread)
        for s, spread in zip(result["strata"], drawn["strata"], strict=True)
    ]
    fate = "dropped" if drawn["no_recapture_dropped"] else "kept"
    yield Table(
        "bootstrap",
        "Precision and bias",
        [
            Column("Stratum", "text"),
            *map(Column, ("Estimate", "Mean", "SE", "2.5%", "97.5%")),
            *(Column(label, "percent", 1) for label in ("CV", "95% relative precision", "Bias")),
        ],
        rows,
        total=row("Total", result["estimate"], drawn) if len(rows) > 1 else None,
        caption=f"Results of {number(drawn['replicates'])} bootstrap replicates of the capture histories.",
        notes=[
            "Bias is the mean of the replicates less the estimate, as a share of the estimate. "
            f"{percent(drawn['no_recapture_share'], 1)} of replicates had a stratum with no recapture, and were {fate}."
        ],
    )
    bars = {
        "mark": {"type": "rect", "color": RIVER, "stroke": "white", "strokeWidth": 0.5},
        "encoding": {
            "x": quantity("from", "Abundance (fish)", scale={"zero": False}),
            "x2": {"field": "to"},
            "y": quantity("replicates", "Replicates"),
            "y2": {"datum": 0},
            "tooltip": hover(
                {"from": ("From", ",.0f"), "to": ("To", ",.0f"), "replicates": ("Replicates", ",")}
            ),
        },
    }
    line = {
        "mark": {"type": "rule", "color": SALMON, "strokeWidth": 2},
        "encoding": {"x": {"datum": result["estimate"]}},
    }
    yield Chart(
        "bootstrap-distribution",
        "Bootstrap distribution",
        {"layer": [bars, line]},
        result["histogram"],
        caption="Abundance in the bootstrap replicates. The line is the estimate; the last bar holds the tail.",
    )


def appendices(run: Run) -> Iterator[Block]:
    models = [(name, m) for name, m in run.result["alternatives"].items() if not m["unavailable"]]
    yield Table(
        "model-strata",
        "The strata of every model",
        [
            *(Column(label, "text") for label in ("Model", "Stratum")),
            *map(Column, ("Marked", "Inspected", "Recaptured", "Estimate", "SE")),
            *(Column(label, "percent", 1) for label in ("Marks recaptured", "Inspected with marks")),
        ],
        [
            [MODEL_LABELS[name], s["name"], *(s[key] for key in (*_COUNTS, "estimate", "se")), *_rates(s)]
            for name, model in models
            for s in model["strata"]
        ],
        caption="Fish marked, inspected and recaptured, and abundance, in each stratum of each model.",
    )


def _result_sentences(result: Json) -> Iterator[str]:
    account = result["account"]
    marked, inspected, recaptured = (number(account[key]) for key in _COUNTS)
    yield f"{marked} fish were marked in event 1. Of {inspected} inspected in event 2, {recaptured} had been marked."
    if stayed := result["stayed"]:
        yield f"Radio tags showed that {percent(stayed['estimate'], 1)} of marked fish stayed (SE {percent(stayed['se'], 1)})."
    cv = percent(result["se"] / result["estimate"])
    span = f"{number(result['lower'])} " + (f"to {number(result['upper'])}" if result["upper"] else "or more")
    yield f"Abundance was estimated at {number(result['estimate'])} fish (SE {number(result['se'])}; CV {cv}; 95% interval {span})."
    if result["removed"]:
        taken = ", ".join(f"{number(fish)} {_REMOVALS[fate]}" for fate, fish in result["removals"].items())
        yield f"That leaves {number(result['spawners'])} spawners, after {taken}."


def _precision_sentence(precision: Json) -> str:
    confidence = f"{precision['confidence'] * 100:g}% confidence"
    goal = f"±{precision['goal'] * 100:g}%" if precision["goal"] else ""
    if precision["reached"] is None:
        return (
            f"No mark has been recaptured, so progress towards the goal of {goal} is unknown." if goal else ""
        )
    reached = f"Relative precision is ±{percent(precision['reached'], 1)} at {confidence}"
    if not goal:
        return f"{reached}."
    if not precision["more_to_inspect"]:
        return f"{reached}, which meets the goal of {goal}."
    return f"{reached}, short of the goal of {goal}. Meeting it takes about {number(precision['more_to_inspect'])} more fish inspected."


def _strata_table(run: Run) -> Table:
    result = run.result
    keys = [key for key in ("marked", "marks_stayed", *_COUNTS[1:]) if key in result["strata"][0]]
    rows = [[s["name"], *(s[key] for key in keys), s["estimate"], s["se"]] for s in result["strata"]]
    totals = [sum(s[key] for s in result["strata"]) for key in keys]
    notes = [f"Standard errors are by {'bootstrap' if result['se_by_bootstrap'] else 'formula'}."]
    if usual := result["conventional"]:
        notes[0] += f" The estimate ± 1.96 SE runs from {number(usual['lower'])} to {number(usual['upper'])}."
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
        caption=f"Fish marked, inspected and recaptured, and estimated abundance. Model: {MODEL_LABELS[result['chosen']]}.",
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
    tooltip = hover({"date": ("Date", "date"), **_LIMITS, "recaptured": ("Recaptures so far", ",")})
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
    return Chart(
        "estimate-over-season",
        "The estimate as the season went on",
        {"encoding": {"x": date_axis()}, "layer": layers},
        rows,
        caption=f"Abundance and its 95% interval from the fish handled up to each day of event 2.{darroch}",
        dashboard=True,
    )


def _models_chart(fitted: dict[str, Json], chosen: str) -> Chart:
    x = quantity("estimate", "Abundance (fish)")
    colour = {"condition": {"test": "datum.used", "value": SALMON}, "value": GREY}
    layers = [
        {
            "mark": {"type": "rule", "strokeWidth": 3},
            "encoding": {"x": x | {"field": "lower"}, "x2": {"field": "upper"}},
        },
        {
            "mark": {"type": "circle", "size": 130, "opacity": 1},
            "encoding": {"x": x, "tooltip": hover({"model": "Model", **_LIMITS})},
        },
    ]
    return Chart(
        "model-intervals",
        "Estimates and intervals",
        {"encoding": {"y": category("model"), "color": colour}, "layer": layers},
        [
            {"model": MODEL_LABELS[name], **{key: model[key] for key in _LIMITS}, "used": name == chosen}
            for name, model in fitted.items()
        ],
        caption="Each model's estimate, with its 95% interval where that is bounded. The model used is in colour.",
        height=44 * len(fitted),
    )


def _upper(model: Json) -> float | str:
    return model["upper"] or "none"


def _rates(stratum: Json) -> list[float | None]:
    return [stratum["recaptured"] / stratum[key] if stratum[key] else None for key in _COUNTS[:2]]
