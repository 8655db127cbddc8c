"""Whether a longitude has the wrong sign, as when a western one is typed without its minus."""

import datetime
import functools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import resources
from zoneinfo import ZoneInfo

# A position within so many degrees of a site, or of the time zone's city, is never questioned.
NEAR_A_SITE, NEAR_THE_CITY = 2, 15


@dataclass(frozen=True)
class Whereabouts:
    """The longitudes of a project's sites, and of the city that its time zone is named for."""

    sites: Sequence[float]
    zone: float


def has_wrong_sign(longitude: float, where: Whereabouts) -> bool:
    """True if it is far from the project, and would be much nearer with the other sign."""
    # A site may lack its minus too, and must not then cast doubt on every right position.
    sites = [site for site in where.sites if not _is_far_from_zone(site, where.zone)]
    if sites:
        as_typed, turned = _gap(longitude, sites), _gap(-longitude, sites)
        if as_typed <= max(NEAR_A_SITE, turned):
            return False
        if 3 * turned < as_typed:
            return True
    return _is_far_from_zone(longitude, where.zone)


def _is_far_from_zone(longitude: float, zone: float) -> bool:
    return _gap(longitude, [zone]) > max(NEAR_THE_CITY, 2 * _gap(-longitude, [zone]))


def _gap(longitude: float, others: Iterable[float]) -> float:
    """Degrees to the nearest of them, across the date line if that is shorter."""
    return min(180 - abs(abs(longitude - other) - 180) for other in others)


@functools.cache
def zone_longitude(time_zone: str) -> float:
    """From the tz database's table of cities. A zone that is not in it has the meridian of its clock."""
    table = resources.files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    if city := re.search(rf"([+-])([0-9]{{3}})([0-9]{{2}})[0-9]*\t{re.escape(time_zone)}\s", table):
        return round(float(f"{city[1]}1") * (int(city[2]) + int(city[3]) / 60), 2)
    moment = datetime.datetime(2026, 1, 1, tzinfo=ZoneInfo(time_zone))
    offset = (moment.utcoffset() or datetime.timedelta()) - (moment.dst() or datetime.timedelta())
    return (15 * offset.total_seconds() / 3600 + 180) % 360 - 180
