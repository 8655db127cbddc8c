"""The run by each model, by stratum and by treatment group."""

from django.utils.text import slugify

from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Link, Paragraph, Table
from weirlog.reports.charts import PALE, RIVER, date_axis, hover, quantity
from weirlog.reports.formats import day, number
from weirlog.studies.trap.options import MODEL_LABELS
from weirlog.studies.trap.report import catch
from weirlog.studies.trap.report.figures import FIGURE_COLUMNS, figures, in_words


def leading(run: Run, model: str) -> Json:
    """A model's estimate from the releases that the biologist chose."""
    fit = run.result[model]
    return fit.get("groups", {}).get(run.result["group"], fit)


def sentences(run: Run) -> list[Block]:
    result, model = run.result, run.result["model"]
    fit = leading(run, model)
    counted = [release for release in result["releases"] if release["recaptured"] is not None]
    source = f"the {result['group']} releases" if result["group"] else "all releases"
    name = "Carlson's" if model == "carlson" else f"the {model}"
    outcome = f"the run was {in_words(fit)}" if fit["estimate"] is not None else "there is no estimate"
    text = (
        f"{catch.sentence(run).text} Of {number(sum(r['released'] for r in counted))} marked fish released "
        f"above it, {number(sum(r['recaptured'] for r in counted))} were recaptured. By {name} model, from "
        f"{source}, {outcome}."
    )
    if result["gaps"] and model != "spline" and "spline" in result:
        text += (
            " That leaves out the fish missed on incomplete days. The spline model, which estimates them and "
            f"is recommended for such a season, gave {in_words(result['spline'])}."
        )
    return [Paragraph(text)]


def comparison(run: Run) -> Table:
    fits = {model: leading(run, model) for model in MODEL_LABELS if model in run.result}
    carlson, notes = fits["carlson"], []
    if usual := fits[run.result["model"]]["conventional"]:
        notes.append(
            f"The leading estimate ± 1.96 SE is {number(usual['lower'])} to {number(usual['upper'])}."
        )
    if carlson["lower"] is not None and carlson["lower"] == fits["simple"]["lower"]:
        notes.append(
            "Carlson's model and the simple one share an interval, which comes from the counts alone."
        )
    if drawn := carlson["bootstrap_interval"]:
        notes.append(
            f"Carlson's bootstrap gave an SE of {number(carlson['bootstrap_se'])} and a percentile interval "
            f"of {number(drawn['lower'])} to {number(drawn['upper'])}."
        )
    return Table(
        "models",
        "The run by each model",
        [Column("Model", "text"), *FIGURE_COLUMNS],
        [
            [MODEL_LABELS[model] + (" (leads)" if model == run.result["model"] else ""), *figures(fit)]
            for model, fit in fits.items()
        ],
        caption=f"Estimated run of {catch.subject(run)}.",
        notes=notes,
        records=catch.catch_url(run),
    )


def leading_strata(run: Run) -> Table:
    group = run.result["group"]
    return _strata(
        run, "strata", "The run by stratum", leading(run, "carlson"), leading(run, "simple"), group
    )


def group_strata(run: Run) -> list[Block]:
    simple = run.result["simple"]["groups"]
    return [
        _strata(
            run, f"strata-{place}-{slugify(name)}", f"The run by stratum: {name}", fit, simple[name], name
        )
        for place, (name, fit) in enumerate(run.result["carlson"]["groups"].items(), 1)
    ]


def _strata(run: Run, key: str, title: str, carlson: Json, simple: Json, group: str) -> Table:
    url, strata = catch.catch_url(run, kind="unmarked"), carlson["strata"]
    rows = [
        [
            s["name"],
            f"{day(s['first_day'])} to {day(s['last_day'])}",
            Link(s["unmarked"], f"{url}&date__gte={s['first_day']}&date__lte={s['last_day']}"),
            *(s[name] for name in ("released", "recaptured", "efficiency", "estimate", "se")),
            plain["estimate"],
            plain["se"],
        ]
        for s, plain in zip(strata, simple["strata"], strict=True)
    ]
    caught, released, recaptured = (
        sum(s[n] or 0 for s in strata) for n in ("unmarked", "released", "recaptured")
    )
    totals = [fit[name] for fit in (carlson, simple) for name in ("estimate", "se")]
    return Table(
        key,
        title,
        [
            *(Column(label, "text") for label in ("Stratum", "Days")),
            *map(Column, ("Unmarked catch", "Released", "Recaptured")),
            Column("Efficiency", "percent", 1),
            *map(Column, ("Carlson run", "Carlson SE", "Simple run", "Simple SE")),
        ],
        rows,
        total=[
            "Total",
            "",
            caught,
            released,
            recaptured,
            recaptured / released if released else None,
            *totals,
        ],
        caption=f"Trap efficiency and run by stratum, from {f'the {group}' if group else 'all'} releases: "
        f"{catch.subject(run)}.",
        notes=[w["message"] for w in carlson["warnings"] if w["code"] in ("strata_pooled", "no_recaptures")],
        records=url,
    )


def groups(run: Run) -> list[Block]:
    carlson, simple = run.result["carlson"], run.result["simple"]
    if not carlson["groups"]:
        return []
    return [
        Table(
            "groups",
            "The run by treatment group",
            [Column("Releases", "text"), *FIGURE_COLUMNS, Column("Simple run"), Column("Simple SE")],
            [
                [name, *figures(fit), simple["groups"][name]["estimate"], simple["groups"][name]["se"]]
                for name, fit in carlson["groups"].items()
            ],
            total=["All releases", *figures(carlson), simple["estimate"], simple["se"]],
            caption=f"The whole run by Carlson's model and the simple one, as each treatment group alone "
            f"estimates it: {catch.subject(run)}.",
        )
    ]


def history(run: Run) -> Chart:
    lines = {"estimate": "Run to date", "lower": "95% lower", "upper": "95% upper"}
    tooltip = hover({"date": ("Date", "date"), **{field: (title, ",.0f") for field, title in lines.items()}})
    title = "Smolts to date"
    band = {"y": quantity("lower", title), "y2": {"field": "upper"}}
    layers = [
        {
            "transform": [{"filter": "datum.upper !== null"}],
            "mark": {"type": "area", "color": PALE},
            "encoding": band,
        },
        {
            "mark": {"type": "line", "color": RIVER, "point": {"color": RIVER}},
            "encoding": {"y": quantity("estimate", title), "tooltip": tooltip},
        },
    ]
    return Chart(
        "history",
        "The estimate as the season went on",
        {"encoding": {"x": date_axis()}, "layer": layers},
        run.result["history"],
        caption="Carlson's estimate and its 95% interval, from the records up to each day.",
        records=catch.catch_url(run),
        dashboard=True,
    )
