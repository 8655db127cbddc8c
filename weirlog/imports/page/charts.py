"""A file's fish by day, in which a wrong reading shows at a glance."""

import datetime
from collections import Counter
from collections.abc import Iterable, Sequence

from weirlog.imports.description import DayCount
from weirlog.reports.blocks import Chart
from weirlog.reports.charts import DATE, GREY, LEVEL, PALETTE, Spec, category, date_axis, hover, quantity
from weirlog.reports.formats import date_range, day
from weirlog.reports.marks import ZERO, colours, dots, draw, mark, overlay

MOST_RUNS_DRAWN = 4
# A longer silence, or a longer stretch, is another run.
_LONGEST_PAUSE, _LONGEST_RUN = 120, 366
_OTHERS = "Others"
_FISH: dict[str, str | tuple[str, str]] = {"series": "Of", "fish": ("Number", ",d")}


def charts_of(days: Sequence[DayCount]) -> list[Chart]:
    """A chart for each of the last few runs. Where those are not the whole file, one by year comes first."""
    largest = [series for series, _ in _added((each.series, abs(each.fish)) for each in days).most_common()]
    palette = dict(zip(largest, PALETTE, strict=False))
    if len(largest) > len(PALETTE):
        palette = {**dict(zip(largest, PALETTE[:-1], strict=False)), _OTHERS: GREY}
    days = [each if each.series in palette else each._replace(series=_OTHERS) for each in days]
    dated = [each for each in days if "-" in each.date]
    runs, colour = _runs(dated), colours("series", palette)
    colour["legend"] = {"columns": 4 if len(runs) <= 1 else 2, "labelLimit": 130}
    charts = [_by_day(run, colour, is_alone=len(runs) == 1) for run in runs[-MOST_RUNS_DRAWN:]]
    if len(dated) < len(days):
        return [_by_year(days, colour, "Fish that have no date are only in this chart."), *charts]
    if len(runs) > MOST_RUNS_DRAWN:
        return [_by_year(days, colour, f"The last {MOST_RUNS_DRAWN} runs are drawn by day."), *charts]
    return charts


def _added(pairs: Iterable[tuple[str, int]]) -> Counter[str]:
    sums: Counter[str] = Counter()
    for name, fish in pairs:
        sums[name] += fish
    return sums


def _rows(days: Iterable[DayCount]) -> list[dict[str, object]]:
    sums: Counter[tuple[str, str]] = Counter()
    for date, series, fish in days:
        sums[date, series] += fish
    return [{"date": date, "series": series, "fish": fish} for (date, series), fish in sums.items()]


def _apart(first: DayCount, last: DayCount) -> int:
    return (datetime.date.fromisoformat(last.date) - datetime.date.fromisoformat(first.date)).days


def _runs(days: Sequence[DayCount]) -> list[list[DayCount]]:
    runs: list[list[DayCount]] = []
    for each in days:
        if (
            not runs
            or _apart(runs[-1][-1], each) > _LONGEST_PAUSE
            or _apart(runs[-1][0], each) >= _LONGEST_RUN
        ):
            runs.append([])
        runs[-1].append(each)
    return runs


def _by_day(run: list[DayCount], colour: Spec, *, is_alone: bool) -> Chart:
    first, last, span = run[0].date, run[-1].date, _apart(run[0], run[-1]) + 1
    counts = _rows(each for each in run if each.fish)
    zeros = sorted({each.date for each in run} - {each.date for each in run if each.fish})
    y = quantity("fish", "Each day", axis={"tickMinStep": 1})
    bars = draw(_bar(span + 1), where="datum.fish", y=y, color=colour, tooltip=hover({**DATE, **_FISH}))
    marks = draw(dots(24, color=GREY), where="!datum.fish", y=ZERO, tooltip=hover(DATE))
    x = date_axis(
        scale={"type": "utc", "domain": [_moment(first, -1), _moment(last, 1)]},
        axis={"format": "%-d %b", "tickCount": min(7, span + 1)},
    )
    return Chart(
        "by-day",
        date_range(first, last) if first < last else day(first, year=True),
        overlay(*([bars] if counts else []), *([marks] if zeros else []), x=x),
        [*counts, *({"date": date, "fish": 0} for date in zeros)],
        caption="A gray dot is a count of zero. A gap is a day with no count." if zeros else "",
        wide=is_alone,
        height=190 if is_alone else 130,
    )


def _bar(places: int) -> Spec:
    """As wide as its place on the axis, whatever the width of the page."""
    return mark("bar", width={"expr": f"clamp(0.8 * width / {places}, 1, 40)"})


def _moment(date: str, days_later: int) -> Spec:
    moved = datetime.date.fromisoformat(date) + datetime.timedelta(days_later)
    return {"year": moved.year, "month": moved.month, "date": moved.day, "utc": True}


def _by_year(days: Sequence[DayCount], colour: Spec, caption: str) -> Chart:
    rows = _rows(each._replace(date=each.date[:4]) for each in days)
    spec = draw(
        _bar(len({row["date"] for row in rows})),
        x=category("date", axis=LEVEL, sort="ascending"),
        y=quantity("fish", "Each year", axis={"tickMinStep": 1}),
        color=colour,
        tooltip=hover({"date": "Year", **_FISH}),
    )
    return Chart("by-year", "By year", spec, rows, caption=caption, wide=True, height=160)
