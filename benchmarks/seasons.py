"""Simulated seasons of any size, entered through the write services. Import it once Django has started."""

import datetime

import numpy as np

from weirlog.accounts.models import User
from weirlog.projects.models import Season
from weirlog.projects.services import create_project, create_season
from weirlog.records.services import Author, writing

DAYS = 90
YEAR = 2025


def empty_season(slug: str, user: User) -> Season:
    project = create_project(slug, slug.capitalize())
    project.members.create(user=user, role="admin")
    project.sites.create(name="Weir", kind="weir")
    return create_season(project, YEAR, "two_event", "coho", tags_at_weir=True, simulated=True)


def simulated_season(slug: str, user: User, fish: int) -> Season:
    """Three quarters are tagged at a weir. The rest are inspected upstream, where a third have tags."""
    season = empty_season(slug, user)
    rng = np.random.default_rng(1)
    tagged = fish * 3 // 4
    days = np.sort(rng.binomial(DAYS - 1, 0.5, tagged) + rng.integers(-20, 21, tagged)).clip(0, DAYS - 1)
    traits = [
        {"species": "coho", "sex": str(sex), "length": int(length), "age": str(age)}
        for sex, length, age in zip(
            rng.choice(["F", "M"], fish),
            rng.normal(600, 45, fish),
            rng.choice(["1.1", "2.1"], fish),
            strict=True,
        )
    ]
    site = season.project.sites.get().id
    with writing(season, Author(user, "import")) as writer:
        sheets = [writer.create("weir_day", {"date": _date(day), "site": site}).id for day in range(DAYS)]
        for number, day in enumerate(days):
            writer.create("fish", {**traits[number], "weir_day": sheets[day], "tag": f"{number:06}"})
        events = [
            writer.create("capture_event", {"date": _date(DAYS + day), "stage": "recovery"}).id
            for day in range(10)
        ]
        seen_again = iter(rng.permutation(tagged))
        for number in range(tagged, fish):
            values = {**traits[number], "recaptured": False}
            if number % 3 == 0:
                first = next(seen_again)
                values = {**traits[first], "recaptured": True, "tag": f"{first:06}"}
            writer.create("fish", {**values, "capture_event": events[number % 10]})
    return season


def _date(day: int) -> datetime.date:
    return datetime.date(YEAR, 7, 15) + datetime.timedelta(days=day)
