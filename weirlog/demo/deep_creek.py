"""Deep Creek coho smolts, 2001 and 2002 (Eskelin 2004, M.S. thesis, University of Alaska Fairbanks)."""

from datetime import date

from weirlog.analysis.services import choose_options
from weirlog.demo.published import published_rows
from weirlog.projects.models import Project, Season, Site
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, Writer, writing

SLUG = "deep-creek"
_MOVED = {"state": "stopped", "reason": "Being moved to the south bank"}
_INTERRUPTIONS = {
    "2001-06-21": _MOVED,
    "2001-06-22": _MOVED,
    "2002-06-15": {"state": "partial", "reason": "Debris stopped the cone at night"},
}
_DATES = {
    2001: {"start_date": date(2001, 5, 25), "end_date": date(2001, 7, 20)},
    2002: {"start_date": date(2002, 5, 30), "end_date": date(2003, 9, 4)},
}
_SOURCE = (
    "From Eskelin 2004, M.S. thesis, University of Alaska Fairbanks. Recaptures were published as a total "
    "for each release, so each total stands on the first check after its release."
)
_NOTES = {
    2001: f"{_SOURCE} Floods hampered the trap until mid-June, but the days lost were not listed, so the "
    "published zeros of 29 and 30 May and 2 June stand. The returning adults are in the 2002 season.",
    2002: f"{_SOURCE} This season also holds the adults inspected for clips: those of 2002 at the weir, "
    "which left in 2001, and those seined in 2003, a year with no trap, which are this season's smolts come "
    "back.",
}


def load() -> Project:
    project = create_project(
        SLUG,
        "Deep Creek coho smolts",
        agency="University of Alaska Fairbanks",
        description="A rotary screw trap on the Kenai Peninsula, checked against the adults that returned.",
    )
    trap = Site.objects.create(project=project, name="Screw trap", kind=Site.Kind.TRAP)
    weir = Site.objects.create(project=project, name="Floating weir", kind=Site.Kind.WEIR)
    seasons = {}
    for year, notes in _NOTES.items():
        # With this cut-over, a release at 00:00 is the midnight that ends its listed day, as in the thesis.
        details = {"cutover_hour": 1, "notes": notes, "precision_goal": None, **_DATES[year]}
        seasons[year] = create_season(project, year, Season.Kind.SMOLT_TRAP, "coho", **details)
        with writing(seasons[year], Author(None, "demo")) as writer:
            _add_releases(writer, year, _add_checks(writer, year, trap))
            if year == 2002:
                _add_adults(writer, 2002, {"site": weir.id, "gear": "weir"})
                _add_adults(writer, 2003, {"gear": "seine"})
    moved = "The trap was moved to the south bank, and fished there from 23 June."
    choose_options(seasons[2001], "trap", {"break_after": ["2001-06-22"]}, reason=moved)
    unpooled = "The thesis pooled no strata in 2002."
    choose_options(seasons[2002], "trap", {"min_recaptures": 0}, reason=unpooled)
    survivors = "The thesis takes its 2,538 marks as those that survived handling."
    choose_options(seasons[2001], "smolt_adult", {"survival": 100.0}, reason=survivors)
    published = "The thesis gives 7,412 marks as surviving handling, though its daily clips add up to 7,410."
    choose_options(seasons[2002], "smolt_adult", {"marked": 7412, "survival": 100.0}, reason=published)
    return project


def _add_checks(writer: Writer, year: int, trap: Site) -> dict[str, str]:
    """Returns each day's check."""
    checks = {}
    for row in published_rows(SLUG, f"daily-catch-{year}"):
        state = _INTERRUPTIONS.get(row["date"], {})
        check = checks[row["date"]] = writer.create(
            "trap_check", {"date": row["date"], "site": trap.id, **state}
        ).id
        for kind, column in (("unmarked", "unmarked"), ("wire_tagged", "adipose_clipped")):
            if count := int(row[column]):
                _add_catch(writer, check, kind=kind, count=count)
    return checks


def _add_releases(writer: Writer, year: int, checks: dict[str, str]) -> None:
    for row in published_rows(SLUG, f"efficiency-trials-{year}"):
        release = {
            "date": row["date"],
            "time": row["release_time"],
            "species": "coho",
            "distance": float(row["distance_m"]),
            "mark": row["fin_clip"],
            "released": int(row["released"]),
            "turbidity_class": int(row["turbidity_class"]) if row["turbidity_class"] else None,
        }
        writer.create("efficiency_release", release)
        if count := int(row["recaptured"]):
            following = checks[min(day for day in checks if day > row["date"])]
            comment = "The release's total; the days of recapture were not published."
            _add_catch(
                writer, following, kind="recaptured", mark=row["fin_clip"], count=count, comment=comment
            )


def _add_catch(writer: Writer, check: str, **line: object) -> None:
    writer.create("trap_catch", {"trap_check": check, "species": "coho", "maturity": "smolt", **line})


def _add_adults(writer: Writer, year: int, sampling: dict[str, object]) -> None:
    for row in published_rows(SLUG, f"adults-{year}"):
        event = writer.create("capture_event", {"date": row["date"], **sampling})
        for clipped, column in ((True, "marked"), (False, "unmarked")):
            if count := int(row[column]):
                adults = {"species": "coho", "maturity": "adult", "adipose_clipped": clipped, "count": count}
                writer.create("fish", {"capture_event": event.id, **adults})
