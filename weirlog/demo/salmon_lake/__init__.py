"""A simulated coho season after the Salmon Lake plan (Sheridan 2009), in mid-run on the day it loads."""

import datetime
from zoneinfo import ZoneInfo

import numpy as np
from django.utils import timezone

from estimation.projection import shift_years
from weirlog.demo.salmon_lake.fieldwork import FISH_A_CARD, PUNCHES, Crew, WeirLog, make_slips
from weirlog.demo.salmon_lake.river import (
    OTHER_RUNS,
    SEASON_DAYS,
    daily_arrivals,
    simulate_coho,
    simulate_water,
)
from weirlog.projects.models import Project, Season, Site
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, writing

TRUE_RUN = 3000
GOAL = (2000, 3600)
# The plan's weir runs from 14 August to 31 October. Today stands for 4 October.
TODAY = 51
_FLOOD = range(33, 36)
_DAY_WITHOUT_SHEET = 9
_SEINE_DAYS = (22, 29, 36, 43, 50)
# From six years ago to last year: the run, its peak day, and the first day of a flood.
_EARLIER = (
    (2250, 44, None),
    (3400, 49, 27),
    (1850, 46, None),
    (2900, 42, 55),
    (3750, 47, None),
    (2600, 45, 20),
)
_SEED = 2009


def load() -> Project:
    project = create_project(
        "salmon-lake",
        "Salmon Lake coho (simulated)",
        description="A simulated weir and lake seining study, in mid-run. It follows a 2009 plan for "
        "Salmon Lake, Sitka.",
        time_zone="America/Sitka",
    )
    weir = project.sites.create(name="Outlet weir", kind=Site.Kind.WEIR)
    today = timezone.now().astimezone(ZoneInfo(project.time_zone)).date()
    first_day = today - datetime.timedelta(days=TODAY)
    for index, year in enumerate(_EARLIER):
        rng = np.random.default_rng([_SEED, index])
        _earlier_season(weir, shift_years(first_day, index - len(_EARLIER)), *year, rng)
    _this_season(weir, first_day, np.random.default_rng(_SEED))
    return project


def _season(weir: Site, first_day: datetime.date, kind: str, **details: object) -> Season:
    dates = {"start_date": first_day, "end_date": first_day + datetime.timedelta(days=SEASON_DAYS - 1)}
    season = create_season(weir.project, first_day.year, kind, "coho", simulated=True, **dates, **details)
    season.goals.create(species="coho", lower=GOAL[0], upper=GOAL[1])
    return season


def _earlier_season(
    weir: Site, first_day: datetime.date, run: int, peak: int, flood_day: int | None, rng: np.random.Generator
) -> None:
    season = _season(weir, first_day, Season.Kind.WEIR, notes=f"Simulated from a true run of {run:,} coho.")
    water = simulate_water(rng, flood_day)
    flood = range(0) if flood_day is None else range(flood_day, flood_day + 2)
    with writing(season, Author(None, "demo")) as writer:
        log = WeirLog(writer, weir, first_day, water, flood)
        for day, fish in enumerate(daily_arrivals(run, peak, 13, water, rng).tolist()):
            log.tally(log.open_day(day), "coho", fish, day)


def _this_season(weir: Site, first_day: datetime.date, rng: np.random.Generator) -> None:
    water = simulate_water(rng, _FLOOD.start)
    arrivals = daily_arrivals(TRUE_RUN, 46, 13, water, rng)
    run = simulate_coho(arrivals, rng)
    others = {species: daily_arrivals(*shape, water, rng).tolist() for species, shape in OTHER_RUNS.items()}
    season = _season(
        weir,
        first_day,
        Season.Kind.TWO_EVENT,
        counted_species=["coho", *OTHER_RUNS],
        tags_at_weir=True,
        head_tag_on_adipose_clip=True,
        scale_goal=325,
        scales_per_card=FISH_A_CARD,
        broodstock_limit=260,
        precision_goal=0.10,
        precision_confidence=0.90,
        notes=(
            f"Simulated from a true run of {TRUE_RUN:,} coho, of which "
            f"{arrivals[:TODAY].sum():,} had arrived before "
            "the day the demo was loaded. Sampling follows Sheridan 2009, with the calendar "
            "moved so that this day "
            "falls in mid-run. The escapement goal is made up, and so are a few slips in the records."
        ),
    )
    crew = Crew(
        season.tag_lots.create(first=1, last=4000, colour="yellow"),
        season.tag_lots.create(first=5001, last=5500, colour="green"),
        rng,
    )
    inlets = [weir.project.sites.create(name=name) for name in ("North inlet", "South inlet")]
    with writing(season, Author(None, "demo")) as writer:
        log = WeirLog(writer, weir, first_day, water, _FLOOD)
        for week, punch in enumerate(PUNCHES):
            last = min(7 * week + 6, SEASON_DAYS - 1)
            writer.create(
                "punch_period", {"date": log.date(7 * week), "end_date": log.date(last), "mark": punch}
            )
        for day in range(TODAY):
            if day != _DAY_WITHOUT_SHEET:
                sheet = log.open_day(day)
                crew.work_the_weir(
                    sheet, day, [fish for fish in run if fish.arrival == day], log.share_counted(day)
                )
                for species, counts in others.items():
                    log.tally(sheet, species, counts[day], day)
            for number, inlet in enumerate(inlets if day in _SEINE_DAYS else (), start=1):
                seining = {"date": log.date(day), "site": inlet.id, "stage": "recovery", "gear": "seine"}
                sheet = writer.create(
                    "capture_event", seining | {"set_number": number, "effort_minutes": 45}
                ).id
                crew.seine(sheet, day, run[number - 1 :: len(inlets)], broodstock=day == _SEINE_DAYS[-1])
        readings = crew.read_scales(read_twice=14 * FISH_A_CARD, read_once=2 * FISH_A_CARD)
        make_slips(crew)
        for line in (*crew.at_weir, *crew.in_lake):
            writer.create("fish", line)
        for reading in readings:
            writer.create("scale_age", reading)
