"""What the radio tags have to say."""

import datetime
from collections.abc import Mapping
from urllib.parse import urlencode

from estimation import Detection
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Link, Paragraph, Table, present, texts
from weirlog.reports.charts import DATE, PALE, category, date_axis, hover, quantity
from weirlog.reports.formats import day, percent
from weirlog.reports.links import record_url, records_url
from weirlog.reports.marks import draw, mark, overlay
from weirlog.reports.sections import Section
from weirlog.studies.radio.result import RadioFish, RadioResult, RadioSettings


def results(run: Run) -> list[Block]:
    result = RadioResult.of(run)
    fish, periods = result.fish, result.periods
    totals = {fate: sum(period.fates[fate] for period in periods) for fate in periods[0].fates}
    shares = "; ".join(
        f"{result.label(f).lower()}, {n} ({percent(n / len(fish))})" for f, n in totals.items()
    )
    sentence = f"Radio tags were put in {len(fish)} fish ({_dates(periods[0].first, periods[-1].last)})."
    sentence += f" Their fates were: {shares}."
    if unconfirmed := sum(each.deployment.fate is None for each in fish):
        sentence += f" For {unconfirmed} of them the fate is proposed from the track, and not yet confirmed."
    by_period, status = _fates_by_period(run, result, totals), _status(run, result)
    tracks = [_track_chart(fish)] if any(each.detections for each in fish) else []
    return [Paragraph(sentence), by_period, _fate_chart(result), status, *tracks]


def methods(run: Run) -> list[Block]:
    if not any(each.detections for each in RadioResult.of(run).fish):
        text = "Each radio-tagged fish's fate was taken from its record, and counted by tagging period."
        return [Paragraph(text)]
    days = RadioSettings.of(run).early_death_days
    return [
        Paragraph(
            "Each detection was assigned to the fish that carried that transmitter on the day. A fate was "
            "proposed from each track, for the biologist to confirm or change. A fish last heard in a "
            "fishery was taken as harvested, and one last heard outside the study area as having left. One "
            "that gave only mortality signals, at the tagging site, was taken to have lost its "
            "transmitter. One whose lasting mortality signal began within "
            f"{days} days of tagging, or before it reached the study area, was "
            "taken to have died before spawning. Any other fish that was heard in the study area was taken "
            "to have stayed, and the rest as never located."
        )
    ]


def appendices(run: Run) -> list[Block]:
    result = RadioResult.of(run)
    return present(_fish_table(run, result), _tracks_table(run, result))


def _fish_table(run: Run, result: RadioResult) -> Table:
    def row(fish: RadioFish) -> list[Cell]:
        tag = Link(fish.deployment.tag, record_url(run.season, "radio_tag", fish.id))
        last = fish.detections[-1].location if fish.detections else None
        fate = [result.label(fish.fate), "Yes" if fish.deployment.fate else "No"]
        return [fish.date, tag, fish.fish__sex, fish.fish__length, fish.fish__mark_given, last, *fate]

    columns = [Column("Deployed", "day"), *texts("Tag", "Sex"), Column("Length (mm)")]
    columns += texts("Mark", "Last location", "Fate", "Confirmed")
    rows, records = [row(fish) for fish in result.fish], records_url(run.season, "radio_tag")
    caption = "Each fish that was fitted with a radio tag, and its fate."
    return Table("radio-tagged-fish", "Radio-tagged fish", columns, rows, caption=caption, records=records)


def _tracks_table(run: Run, result: RadioResult) -> Table | None:
    heard = [(each.date, detection) for each in result.fish for detection in each.detections]
    heard += [("No one fish", detection) for detection in result.unassigned]
    columns = [*texts("Tag"), Column("Deployed", "day"), Column("Heard", "day"), *texts("Location", "Signal")]
    rows = [[d.tag, deployed, d.date.isoformat(), d.location, _signal(d)] for deployed, d in heard]
    caption, records = "Each detection, by fish and date.", records_url(run.season, "detection")
    return Table("radio-tracks", "Tracks", columns, rows, caption=caption, records=records) if rows else None


def _dates(first: datetime.date, last: datetime.date) -> str:
    return day(first) if first == last else f"{day(first)} to {day(last)}"


def _signal(detection: Detection) -> str:
    return "Mortality" if detection.mortality else "Live"


def _fates_by_period(run: Run, result: RadioResult, totals: dict[str, int]) -> Table:
    def row(name: str, fates: Mapping[str, int]) -> list[Cell]:
        return [name, sum(fates.values()), *fates.values(), fates.get("stayed", 0) / sum(fates.values())]

    fates = [Column(result.label(fate)) for fate in totals]
    return Table(
        "fates-by-period",
        "Fates by tagging period",
        [Column("Tagged", "text"), Column("Fish"), *fates, Column("Share that stayed", "percent")],
        [row(_dates(period.first, period.last), period.fates) for period in result.periods],
        total=row("Total", totals),
        caption="Fates of radio-tagged fish, by the period in which they were tagged.",
        records=records_url(run.season, "radio_tag"),
        dashboard=True,
    )


def _status(run: Run, result: RadioResult) -> Table:
    fish = result.fish
    query = urlencode({"species": run.analysis.species})
    page = f"{run.season.get_absolute_url()}analysis/radio/fates/?{query}"
    rows: list[list[Cell]] = []
    for fate in result.periods[0].fates:
        confirmed = [each.deployment.fate is not None for each in fish if each.fate == fate]
        proposed = Link(len(confirmed) - sum(confirmed), page)
        rows.append([result.label(fate), len(confirmed), len(confirmed) / len(fish), proposed])
    return Table(
        "fates",
        "Fates",
        [Column("Fate", "text"), Column("Fish"), Column("Percent", "percent"), Column("Still to confirm")],
        rows,
        total=["Total", len(fish), 1, sum(each.deployment.fate is None for each in fish)],
        caption="Distribution of the fates of radio-tagged fish.",
    )


def _fate_chart(result: RadioResult) -> Chart:
    rows = [
        {"period": _dates(period.first, period.last), "fate": result.label(fate), "fish": count}
        for period in result.periods
        for fate, count in period.fates.items()
    ]
    spec = draw(
        "bar",
        y=category("period"),
        x=quantity("fish", "Radio-tagged fish", axis={"tickMinStep": 1}),
        color=category("fate", legend={"columns": 2}),
        order=quantity("fish", None, sort="descending"),
        tooltip=hover({"period": "Tagged", "fate": "Fate", "fish": ("Fish", ",d")}),
    )
    caption = "Radio-tagged fish by tagging period and fate."
    return Chart("fate-chart", "Fates in each period", spec, rows, caption=caption)


def _track_chart(fish: list[RadioFish]) -> Chart:
    tracked = [each for each in fish if each.detections]
    rows = [
        {
            "fish": f"{each.deployment.tag} ({day(each.date)})",
            "date": heard.date.isoformat(),
            "location": heard.location or "No location",
            "signal": _signal(heard),
        }
        for each in tracked
        for heard in each.detections
    ]
    points = draw(
        mark("point", filled=True, size=70, opacity=1),
        color=category("location", legend={"columns": 5}),
        shape=category("signal", scale={"domain": ["Live", "Mortality"], "range": ["circle", "cross"]}),
        tooltip=hover({"fish": "Fish", **DATE, "location": "Location", "signal": "Signal"}),
    )
    lines = draw(mark("line", color=PALE), detail=category("fish"))
    spec = overlay(lines, points, x=date_axis(), y=category("fish"))
    caption = "Where each radio-tagged fish was heard, by date."
    height = min(max(16 * len(tracked), 120), 800)
    return Chart("track-chart", "Tracks", spec, rows, caption=caption, wide=True, height=height)


SECTION = Section(results=results, methods=methods, appendices=appendices)
