"""Treatment groups: releases told apart by their time of day and their distance above the trap."""

_DAYLIGHT = ("06:00", "18:00")


def time_of_day(time: object) -> str | None:
    if time is None:
        return None
    return "Day" if _DAYLIGHT[0] <= str(time)[:5] < _DAYLIGHT[1] else "Night"


def distance_label(distance: float | None) -> str | None:
    return None if distance is None else f"{distance:,.10g} m"


def group_of(time: object, distance: float | None) -> str:
    return ", ".join(filter(None, (time_of_day(time), distance_label(distance)))) or "Unspecified"
