"""Units that a header or a cell may name, and their conversion to a field's own."""

from weirlog.imports.words import by_key

UNIT_WORDS = by_key(
    mm="mm, millimetre, millimetres, millimeter, millimeters",
    cm="cm, centimetre, centimetres, centimeter, centimeters",
    m="m, metre, metres, meter, meters",
    km="km, kilometres, kilometers",
    inch="in, inch, inches",
    ft="ft, foot, feet",
    mile="mi, mile, miles",
    g="g, gm, gram, grams",
    kg="kg, kgs, kilogram, kilograms",
    lb="lb, lbs, pound, pounds",
    oz="oz, ounce, ounces",
    min="min, mins, minute, minutes",
    h="h, hr, hrs, hour, hours",
    celsius="c, deg c, degrees c, celsius, oc",
    fahrenheit="f, deg f, degrees f, fahrenheit",
    ntu="ntu",
    rpm="rpm",
)

_SCALES: tuple[dict[str, float], ...] = (
    {"mm": 1, "cm": 10, "m": 1000, "km": 1e6, "inch": 25.4, "ft": 304.8, "mile": 1_609_344},
    {"g": 1, "kg": 1000, "lb": 453.59237, "oz": 28.349523125},
    {"min": 1, "h": 60},
)
_OWN_UNITS = {"°C": "celsius", "NTU": "ntu"}


def converts(unit: str, field_unit: str) -> bool:
    own = _OWN_UNITS.get(field_unit, field_unit)
    return (
        unit == own
        or (unit, own) == ("fahrenheit", "celsius")
        or any(unit in scale and own in scale for scale in _SCALES)
    )


def convert(number: float, unit: str, field_unit: str) -> float:
    if not unit or unit == _OWN_UNITS.get(field_unit, field_unit):
        return number
    if unit == "fahrenheit":
        return round((number - 32) / 1.8, 2)
    scale = next(scale for scale in _SCALES if unit in scale)
    return round(number * scale[unit] / scale[field_unit], 6)
