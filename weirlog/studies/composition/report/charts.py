"""The charts of a composition result."""

from collections.abc import Sequence

from estimation.ages import total_age
from weirlog.analysis.models import Run
from weirlog.analysis.results import shown_runs
from weirlog.analysis.stored_composition import Group
from weirlog.projects.models import Project
from weirlog.records.definitions.fields import SEX
from weirlog.reports.blocks import Block, Chart
from weirlog.reports.charts import LEVEL, SEX_COLOURS, category, hover, quantity
from weirlog.reports.marks import LINK, draw
from weirlog.studies.composition.report.tables import LENGTH_CLASS, length_class, samples_url, subject
from weirlog.studies.composition.result import CompositionResult

_SHARE = quantity("proportion", "Share of the run", axis={"format": ".0%"})
_HOVER = {"proportion": ("Share", ".1%"), "sampled": ("Sampled", ",")}


def ages(run: Run) -> Chart | None:
    """By age and sex, or by whichever of the two is known."""
    result = CompositionResult.of(run)
    by_age = sorted(result.by_age_and_sex or result.by_age, key=lambda g: (total_age(g.age), g.age))
    groups: Sequence[Group] = by_age or result.by_sex
    if not groups:
        return None
    aged, sexed = bool(by_age), bool(groups[0].sex)
    rows = [
        {
            "age": group.age,
            "sex": SEX.choices.get(group.sex or ""),
            "proportion": group.proportion,
            "sampled": group.n,
            "url": samples_url(run, age=group.age, sex=group.sex),
        }
        for group in groups
    ]
    traits = {name: name.capitalize() for name, known in (("age", aged), ("sex", sexed)) if known}
    encoding = {
        "x": category("age", "Age", axis=LEVEL) if aged else category("sex", axis=LEVEL),
        "y": _SHARE,
        "href": LINK,
        "tooltip": hover({**traits, **_HOVER}),
    }
    if sexed:
        encoding["color"] = category("sex", scale=SEX_COLOURS, **({} if aged else {"legend": None}))
    if aged and sexed:
        encoding["xOffset"] = {"field": "sex"}
    title = " and ".join(traits).capitalize()
    spec, caption = draw("bar", **encoding), f"{title} composition of {subject(run)}."
    return Chart("age-sex", title, spec, rows, caption=caption, records=samples_url(run), dashboard=True)


def lengths(run: Run) -> Chart | None:
    result = CompositionResult.of(run)
    if not result.by_length:
        return None
    rows = [
        {"length_mm": length_class(g), "from_mm": g.length_from, "proportion": g.proportion, "sampled": g.n}
        for g in result.by_length
    ]
    x = quantity("from_mm", f"Length (mm, {result.length_type})", bin={"binned": True, "step": LENGTH_CLASS})
    tooltip = hover({"length_mm": "Length (mm)", **_HOVER})
    bars = draw("bar", x=x, x2={"field": "to_mm"}, y=_SHARE, tooltip=tooltip)
    spec = {"transform": [{"calculate": f"datum.from_mm + {LENGTH_CLASS}", "as": "to_mm"}], **bars}
    caption, records = f"Length composition of {subject(run)}.", samples_url(run, length__isnull=False)
    return Chart("length-composition", "Length", spec, rows, caption=caption, records=records, dashboard=True)


def across_years(project: Project, species: str) -> list[Block]:
    rows = [
        {"year": str(run.season.year), "age": group.age, "proportion": group.proportion, "sampled": group.n}
        for run in reversed(shown_runs(project, "composition", species))
        for group in CompositionResult.of(run).by_age
    ]
    if len({row["year"] for row in rows}) < 2:
        return []
    y = {**_SHARE, "scale": {"domain": [0, 1], "nice": False}}
    by_age = {"field": "age", "type": "nominal", "legend": {"labelExpr": "'Age ' + datum.label"}}
    tooltip = hover({"year": "Year", "age": "Age", **_HOVER})
    spec = draw("bar", x=category("year"), y=y, color=by_age, tooltip=tooltip)
    caption = "The share of each age in each year's run."
    return [Chart("ages-by-year", "Age composition", spec, rows, caption=caption)]
