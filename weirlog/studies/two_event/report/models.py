"""The choice of model, and the models side by side."""

from collections.abc import Iterator

from estimation.experiment.models import MODEL_LABELS, covariate_words
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Heading, Paragraph, Table, numbers, percents, texts
from weirlog.reports.charts import GREY, SALMON, category, hover, quantity
from weirlog.reports.estimates import with_limits
from weirlog.reports.marks import dots, draw, lower_to_upper, mark, overlay
from weirlog.studies.two_event.report.abundance import LIMITS
from weirlog.studies.two_event.result import Alternative, FishStratum, TwoEventResult


def results(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    yield Heading("Choice of model")
    yield from map(Paragraph, result.reasons)
    if run.reason:
        yield Paragraph(f"The biologist's reason for these settings: {run.reason}")
    fitted = result.fitted_models
    pooled = fitted["pooled"].estimate

    def standing(name: str) -> str:
        roles = {"recommended": result.recommended, "used": result.chosen}
        return ", ".join(role for role, model in roles.items() if model == name).capitalize()

    def row(name: str, model: Alternative) -> list[Cell]:
        limits = (model.lower, model.upper or "none")
        of_pooled = model.estimate / pooled if model.estimate and pooled else None
        label = MODEL_LABELS[name] + (
            f" ({covariate_words(model.covariates or ())})" if name == "huggins" else ""
        )
        return [label, model.estimate, model.se, *limits, of_pooled, standing(name)]

    columns = texts("Model") + numbers("Estimate", "SE", "95% lower", "95% upper")
    yield Table(
        "models",
        "Models side by side",
        columns + percents("Of pooled") + texts("Standing"),
        [row(name, model) for name, model in fitted.items()],
        caption="Abundance under each model that could be fitted, with standard errors by formula.",
        notes=[
            f"{MODEL_LABELS[name]} was not fitted. {model.unavailable}"
            for name, model in result.alternatives.items()
            if model.unavailable
        ],
    )
    if len(fitted) > 1:
        yield _models_chart(fitted, result.chosen)


def appendices(run: Run) -> Iterator[Block]:
    columns = texts("Model", "Stratum") + numbers("Marked", "Inspected", "Recaptured", "Estimate", "SE")
    yield Table(
        "model-strata",
        "The strata of every model",
        columns + percents("Marks recaptured", "Inspected with marks"),
        [
            [MODEL_LABELS[name], s.name, s.marked, s.inspected, s.recaptured, s.estimate, s.se, *_rates(s)]
            for name, model in TwoEventResult.of(run).fitted_models.items()
            for s in model.strata
        ],
        caption="Fish marked, inspected and recaptured, and abundance, in each stratum of each model.",
    )


def _models_chart(fitted: dict[str, Alternative], chosen: str) -> Chart:
    x = quantity("estimate", "Abundance (fish)", axis={"tickCount": 8}, scale={"zero": False})
    colour = {"condition": {"test": "datum.used", "value": SALMON}, "value": GREY}
    intervals = draw(mark("rule", strokeWidth=3), **lower_to_upper("x", x))
    points = draw(dots(130), x=x, tooltip=hover({"model": "Model", **LIMITS}))
    return Chart(
        "model-intervals",
        "Estimates and intervals",
        overlay(intervals, points, y=category("model"), color=colour),
        [{"model": MODEL_LABELS[n], **with_limits(fit), "used": n == chosen} for n, fit in fitted.items()],
        caption="Each model's estimate, with its 95% interval where that is bounded. The model used is in "
        "colour.",
        height=44 * len(fitted),
    )


def _rates(stratum: FishStratum) -> list[float | None]:
    return [stratum.recaptured / fish if fish else None for fish in (stratum.marked, stratum.inspected)]
