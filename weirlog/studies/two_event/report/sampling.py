"""The fish handled in each event, those left out, and the radio tags' fates."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from estimation.experiment.counting import Account
from estimation.experiment.lengths import LengthConversion
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Heading, Link, Table, numbers, percents, texts
from weirlog.reports.charts import DATE, PALETTE, RIVER, SALMON, date_axis, hover, quantity
from weirlog.reports.formats import day, number, with_days
from weirlog.reports.links import records_url, species_url
from weirlog.reports.marks import LINK, colours, draw
from weirlog.studies.two_event.result import RadioFate, ShareStayed, TwoEventResult, WeekTally

_SERIES = ("Marked", "Inspected, unmarked", "Recaptured")
_DATE = Column("Date", "day")


def results(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    yield Heading("Sampling")
    # Fish known only by a range of dates would all seem to have come on its first day.
    if result.by_week and not result.date_ranges:
        yield _daily_chart(run, result)
        yield _weekly_table(run, result)
    yield _account_table(result.account)
    if result.account.conversions:
        yield _conversions_table(result.account.conversions)
    if result.stayed:
        yield from _radio_tables(run, result.radio_fates, result.stayed)


def appendices(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    marked: dict[tuple[str, str | None], Counter[str | None]] = defaultdict(Counter)
    for line in result.marked_by_day:
        marked[line.date, line.mark][line.sex] += line.fish
    so_far = accumulate(sexes.total() for sexes in marked.values())
    rows: list[list[Cell]] = [
        [_date_cell(run, "marking", date), mark, sexes["F"], sexes["M"], sexes.total(), cumulative]
        for ((date, mark), sexes), cumulative in zip(marked.items(), so_far, strict=True)
    ]
    by_sex = sum(marked.values(), Counter[str | None]())
    yield Table(
        "marked-by-day",
        "Fish marked",
        [_DATE, *texts("Secondary mark"), *numbers("Females", "Males", "Marked", "Cumulative")],
        rows,
        total=["Total", "", by_sex["F"], by_sex["M"], by_sex.total(), ""],
        caption="Fish marked and released in event 1, by date and secondary mark.",
    )
    inspected: dict[tuple[str, str | None], Counter[bool]] = defaultdict(Counter)
    for seen in result.inspected_by_day:
        inspected[seen.date, seen.location][seen.recaptured] += seen.fish
    rows = [
        [_date_cell(run, "recovery", date), place, fish.total(), fish[True], fish[True] / fish.total()]
        for (date, place), fish in inspected.items()
    ]
    examined, recaptured = result.account.inspected, result.account.recaptured
    yield Table(
        "inspected-by-day",
        "Fish inspected",
        [_DATE, *texts("Location"), *numbers("Inspected", "Recaptured"), *percents("With marks")],
        rows,
        total=["Total", "", examined, recaptured, recaptured / examined],
        caption="Fish inspected for marks in event 2, and those recaptured, by date and location.",
    )


def other_events_ages(run: Run) -> Iterator[Table]:
    """Where both events' ages are known as totals, those that the composition section does not use."""
    sexes = {"F": "Female", "M": "Male", None: "All"}
    columns = texts("Sex", "Age") + numbers("Sampled") + percents("Percent", "SE of percent")
    columns += numbers("Fish", "SE of fish")
    for summary in TwoEventResult.of(run).summaries_best_first[1:]:
        composition, event = summary.composition, summary.event
        yield Table(
            f"ages-event-{event}",
            f"Age and sex by event {event}",
            columns,
            [
                [sexes[g.sex], g.age, g.n, g.proportion, g.se_proportion, g.fish, g.se_fish]
                for g in (*composition.by_age_and_sex, *composition.by_age)
            ],
            caption=f"Age and sex composition as the fish of event {event} would give it, for comparison.",
        )


def _daily_chart(run: Run, result: TwoEventResult) -> Chart:
    fish: Counter[tuple[str, str]] = Counter()
    for line in result.marked_by_day:
        fish[line.date, _SERIES[0]] += line.fish
    for seen in result.inspected_by_day:
        fish[seen.date, _SERIES[2 if seen.recaptured else 1]] += seen.fish
    spec = draw(
        "bar",
        x=date_axis(timeUnit="utcyearmonthdate"),
        y=quantity("fish", "Fish a day"),
        color=colours("sample", dict(zip(_SERIES, (RIVER, PALETTE[4], SALMON), strict=True))),
        href=LINK,
        tooltip=hover({**DATE, "sample": "Sample", "fish": ("Fish", ",")}),
    )
    url = species_url(run, "fish")
    rows = [
        {"date": date, "sample": sample, "fish": count, "url": f"{url}&date={date}"}
        for (date, sample), count in sorted(fish.items())
    ]
    caption = "Fish marked in event 1 and inspected in event 2, by day."
    return Chart("catch-by-day", "Fish marked and inspected", spec, rows, caption=caption, records=url)


def _weekly_table(run: Run, result: TwoEventResult) -> Table:
    def link(fish: int, week: WeekTally, filters: Mapping[str, object]) -> Link | int:
        days = {"date__gte": week.start, "date__lte": week.end, "species": run.analysis.species}
        return Link(fish, records_url(run.season, "fish", **days, **filters)) if fish else 0

    marking = {"weir_day__isnull": False} if result.marked_at_weir else {"stage": "marking"}
    # Fish inspected at a weir have no stage to be found by.
    recovery = {} if result.inspected_at_weir else {"stage": "recovery"}
    rows: list[list[Cell]] = []
    for week in result.by_week:
        marked, inspected = link(week.marked, week, marking), link(week.inspected, week, recovery)
        share = week.recaptured / week.inspected if week.inspected else None
        rows.append([week.week, week.start, marked, week.marks_out, inspected, week.recaptured, share])
    account, counts = result.account, numbers("Marked", "Marks out", "Inspected", "Recaptured")
    share = account.recaptured / account.inspected
    return Table(
        "by-week",
        "Marks out and recaptures by week",
        [Column("Week"), Column("Starting", "day"), *counts, *percents("With marks")],
        rows,
        total=["Total", "", account.marked, "", account.inspected, account.recaptured, share],
        caption="Fish marked, inspected and recaptured in each statistical week.",
        dashboard=True,
    )


def _account_table(account: Account) -> Table:
    rows: list[list[Cell]] = [["Handled", *account.handled]]
    for r in account.removed:
        rows.append([f"Left out: {r.description[0].lower()}{r.description[1:]}", r.event_1, r.event_2])
    without_tag = account.recaptured_without_tag
    note = f"{number(without_tag)} of the {number(account.recaptured)} recaptures had no tag to read."
    return Table(
        "who-counts",
        "Who counts",
        texts("Fish") + numbers("Event 1", "Event 2"),
        rows,
        total=["In the experiment", account.marked, account.inspected],
        caption="Fish handled in each event, and those that each rule left out.",
        notes=[note] if 0 < without_tag < account.recaptured else [],
    )


def _conversions_table(conversions: Sequence[LengthConversion]) -> Table:
    columns = [*texts("From", "Sex"), Column("Intercept (mm)", decimals=3), Column("Slope", decimals=4)]
    columns += [Column("Fish"), Column("r²", decimals=2)]
    rows: list[list[Cell]] = [
        [
            c.length_type or "Event 2, for growth or drift",
            c.sex or "Any",
            c.intercept,
            c.slope,
            c.pairs,
            c.r_squared,
        ]
        for c in conversions
    ]
    caption = "Lines that bring lengths onto event 1's scale. Those fitted to recaptures show their fish."
    return Table("length-conversions", "Length conversions", columns, rows, caption=caption)


def _radio_tables(run: Run, fates: list[RadioFate], stayed: ShareStayed) -> Iterator[Table]:
    tags = sum(fate.fish for fate in fates)
    yield Table(
        "radio-fates",
        "Fates of radio-tagged fish",
        [*texts("Final fate", "Counts as"), Column("Fish"), Column("Share", "percent")],
        [[fate.label, fate.counts_as.capitalize(), fate.fish, fate.fish / tags] for fate in fates],
        total=["Total", "", tags, 1],
        caption="Final fates of the marked fish that also carried a radio tag.",
        records=records_url(run.season, "radio_tag"),
    )
    counts = [(period.marked, period.tracked, period.stayed) for period in stayed.strata]
    totals = map(sum, zip(*counts, strict=True))
    yield Table(
        "marks-stayed",
        "Share of marks that stayed",
        texts("Marking period") + numbers("Marked", "Tracked", "Stayed") + percents("Share", "SE"),
        [[with_days(s.name), s.marked, s.tracked, s.stayed, s.estimate, s.se] for s in stayed.strata],
        total=["Weighted", *totals, stayed.estimate, stayed.se] if len(counts) > 1 else None,
        caption="Radio-tagged fish that stayed in the study area, weighted by the marks of each period.",
    )


def _date_cell(run: Run, stage: str, date: str) -> Link:
    end = TwoEventResult.of(run).date_ranges.get(f"{stage} {date}")
    shown = f"{day(date)} to {day(end)}" if end else date
    return Link(shown, species_url(run, "fish", date=date))
