"""The choice of model, and the models side by side."""

from collections.abc import Iterator

from estimation.experiment.models import MODEL_LABELS
from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Heading, Paragraph, Table
from weirlog.reports.charts import GREY, SALMON, category, hover, quantity
from weirlog.studies.two_event.report.abundance import COUNTS, LIMITS


def results(run: Run) -> Iterator[Block]:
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
            [MODEL_LABELS[name], s["name"], *(s[key] for key in (*COUNTS, "estimate", "se")), *_rates(s)]
            for name, model in models
            for s in model["strata"]
        ],
        caption="Fish marked, inspected and recaptured, and abundance, in each stratum of each model.",
    )


def _models_chart(fitted: dict[str, Json], chosen: str) -> Chart:
    x = quantity("estimate", "Abundance (fish)", axis={"tickCount": 8}, scale={"zero": False})
    colour = {"condition": {"test": "datum.used", "value": SALMON}, "value": GREY}
    layers = [
        {
            "mark": {"type": "rule", "strokeWidth": 3},
            "encoding": {"x": x | {"field": "lower"}, "x2": {"field": "upper"}},
        },
        {
            "mark": {"type": "circle", "size": 130, "opacity": 1},
            "encoding": {"x": x, "tooltip": hover({"model": "Model", **LIMITS})},
        },
    ]
    return Chart(
        "model-intervals",
        "Estimates and intervals",
        {"encoding": {"y": category("model"), "color": colour}, "layer": layers},
        [
            {"model": MODEL_LABELS[name], **{key: model[key] for key in LIMITS}, "used": name == chosen}
            for name, model in fitted.items()
        ],
        caption="Each model's estimate, with its 95% interval where that is bounded. The model used is in "
        "colour.",
        height=44 * len(fitted),
    )


def _upper(model: Json) -> float | str:
    return model["upper"] or "none"


def _rates(stratum: Json) -> list[float | None]:
    return [stratum["recaptured"] / stratum[key] if stratum[key] else None for key in COUNTS[:2]]
