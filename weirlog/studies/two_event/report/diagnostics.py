"""The selectivity and consistency tests, each with its table or curve."""

from collections.abc import Iterator

from estimation.contingency import deciding_p
from estimation.experiment.groups import ALL_FISH
from estimation.experiment.mixing import BY_VISIT
from estimation.experiment.models import MODEL_LABELS
from estimation.experiment.selectivity import Selectivity
from estimation.results import CountTable, HypothesisTest
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Heading, Table, numbers, percents, texts
from weirlog.reports.charts import PALETTE, RIVER, SALMON, category, hover, quantity, whole
from weirlog.reports.estimates import P_COLUMNS, cells_of_test
from weirlog.reports.formats import number, p_relation, with_days
from weirlog.reports.marks import colours, draw, mark
from weirlog.studies.two_event.result import DarrochFit, LengthCurve, TwoEventResult, TwoEventSettings

WIDEST_TABLE = 9
_TEST_COLUMNS = [Column("Statistic", decimals=2), *P_COLUMNS, Column("Outcome", "text")]
_EXACT = "An exact P, by Monte Carlo, is given and decides where an expected count is under 5."
_MIXING = "Complete mixing"
_HYPOTHESES = {
    "Sex, M vs R": "marked fish of each sex were equally likely to be recaptured",
    "Sex, C vs R": "inspected fish of each sex were equally likely to bear a mark",
    "Sex, M vs C": "the sex ratio was the same in both events",
    _MIXING: "marks from every release stratum were recaptured alike",
    "Equal probability of capture in event 1": "the share of marked fish was the same throughout event 2",
    "Equal probability of capture in event 2": "marks from throughout event 1 were equally likely to be seen",
}


def results(run: Run) -> Iterator[Block]:
    result, settings = TwoEventResult.of(run), TwoEventSettings.of(run)
    selectivity = [
        [verdict.group, test.name, *_outcome(test, settings.alpha), _case(verdict)]
        for verdict in result.selectivity
        for test in verdict.tests
        if test.p is not None
    ]
    alpha = settings.consistency_alpha
    consistency = [
        [check.group, check.layout.capitalize(), test.name, *_outcome(test, alpha)]
        for check in result.consistency
        for test in check.tests
        if test.p is not None
    ]
    if not (selectivity or consistency):
        return
    yield Heading("Diagnostics")
    if selectivity:
        yield Table(
            "selectivity-tests",
            "Selectivity tests",
            texts("Fish", "Test") + _TEST_COLUMNS + texts("Case"),
            selectivity,
            caption=f"Tests of length and sex selectivity at alpha {settings.alpha:g}, under the "
            f"{settings.protocol} protocol.",
            notes=[f"M is the fish marked, C those inspected and R those recaptured. {_EXACT}"],
        )
    if consistency:
        yield Table(
            "consistency-tests",
            "Consistency tests",
            texts("Fish", "Strata", "Hypothesis") + _TEST_COLUMNS,
            consistency,
            caption=f"Seber's tests at alpha {alpha:g}. A Petersen estimate is consistent if any one holds.",
            notes=[_EXACT],
        )
    yield from (_length_chart(index, curve) for index, curve in enumerate(result.length_curves, start=1))
    yield from (table for table, leading in _test_tables(result) if leading)


def appendices(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    yield from (table for table, leading in _test_tables(result) if not leading)
    uncorrected = ", before the radio-tag correction" if result.stayed else ""
    for name, model in result.alternatives.items():
        for index, (group, fit) in enumerate(model.darroch_fits.items(), start=1):
            title = MODEL_LABELS[name] + ("" if group == ALL_FISH else f" ({group.lower()})")
            yield _counts_table(
                f"{name}-table-{index}",
                f"{title}: recaptures",
                fit.table,
                f"{title}: recaptures by release stratum and recovery stratum, as pooled for the model.",
                f"Condition number {number(fit.condition_number, 1)}.",
            )
            caption = f"{title}: abundance in each stratum{uncorrected}."
            yield _darroch_strata(f"{name}-strata-{index}", f"{title}: strata", fit, caption)


def _darroch_strata(key: str, title: str, fit: DarrochFit, caption: str) -> Table:
    strata, handled = ("Recovery", "Inspected") if fit.swapped else ("Release", "Marked")
    columns = texts(f"{strata} stratum") + numbers(handled, "Recaptured")
    columns += percents("Chance of capture") + numbers("Estimate", "SE")
    rows = []
    for s in fit.strata:
        fish = s.inspected if fit.swapped else s.marked
        rows.append([_stratum(s.name), fish, s.recaptured, s.capture_probability, s.estimate, s.se])
    total: list[Cell] = ["Total", "", "", "", fit.estimate, fit.se]
    notes = [warning.message for warning in fit.warnings]
    return Table(key, title, columns, rows, total=total, caption=caption, notes=notes)


def _test_tables(result: TwoEventResult) -> Iterator[tuple[Table, bool]]:
    """Each contingency table, and whether it leads: the whole run's small tables by sex and time do."""
    for index, test in enumerate(result.tests, start=1):
        if test.table:
            name = test.name
            kind = "t" if "(t test)" in name else "Chi-square"
            note = f"{kind} {number(test.statistic, 2)}, {test.df} df, P {p_relation(test.p)}"
            note += "." if test.exact_p is None else f"; exact P {p_relation(test.exact_p)}."
            table = _counts_table(f"test-{index}", name, test.table, _caption(name), note)
            of_whole_run = not name.removesuffix(" (t test)").endswith(")")
            by_sex_or_time = not name.startswith(_MIXING) and "by place" not in name
            yield table, name == BY_VISIT or (of_whole_run and by_sex_or_time)


def _caption(name: str) -> str:
    start = next(start for start in _HYPOTHESES if name.startswith(start))
    return f"Test of the hypothesis that {_HYPOTHESES[start]}{name.removeprefix(start)}."


def _counts_table(key: str, title: str, counts: CountTable, caption: str, note: str) -> Table:
    rows, columns = ([_stratum(name) for name in side] for side in (counts.rows, counts.columns))
    cells = counts.counts
    if len(columns) > len(rows) and (len(rows) == 2 or len(columns) > WIDEST_TABLE):
        rows, columns, cells = columns, rows, tuple(zip(*cells, strict=True))
    lines = [[label, *line] for label, line in zip(rows, cells, strict=True)]
    return Table(key, title, texts("Stratum") + numbers(*columns), lines, caption=caption, notes=[note])


def _stratum(name: str) -> str:
    """Spaces let the name of pooled strata wrap between its parts."""
    return with_days(name).replace("+", " + ")


def _length_chart(index: int, curve: LengthCurve) -> Chart:
    series = [f"{sample.name} ({number(sample.fish)})" for sample in curve.samples]
    axis = "Start of length class (mm)" if curve.by_class else "Length (mm)"
    spec = draw(
        mark("line", point=True) if curve.by_class else mark("line", interpolate="step-after"),
        x=quantity("length", axis, scale={"zero": False}, axis={"tickCount": 8}),
        y=quantity("share", "Cumulative share", axis={"format": "%"}),
        color=colours("sample", dict(zip(series, (RIVER, PALETTE[2], SALMON), strict=False))),
        strokeDash=category("sample", scale={"domain": series, "range": [[1, 0], [6, 3], [2, 2]]}),
        tooltip=hover({"sample": "Sample", **whole(length=axis), "share": ("Cumulative share", ".1%")}),
    )
    return Chart(
        f"cumulative-lengths-{index}",
        f"Cumulative lengths: {curve.group.lower()}",
        spec,
        [
            {"sample": name, "length": length, "share": share}
            for name, sample in zip(series, curve.samples, strict=True)
            for length, share in zip(curve.lengths, sample.shares, strict=True)
        ],
        caption=f"Cumulative length distributions of {curve.group.lower()} marked, inspected and recaptured.",
    )


def _outcome(test: HypothesisTest, alpha: float) -> list[Cell]:
    rejected = (p := deciding_p(test)) is not None and p < alpha
    return [*cells_of_test(test), "Rejected" if rejected else "Not rejected"]


def _case(verdict: Selectivity) -> str | None:
    return f"{verdict.case} (rule {verdict.rule})" if verdict.rule else verdict.case
