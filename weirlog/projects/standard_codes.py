"""The code lists that a new project starts with. This module needs no Django.

`agency_code` is ADF&G's number for the code. Regions differ, so projects can edit them all.
"""

from dataclasses import dataclass, field
from typing import Any

CODE_LISTS = {
    "species": "Species",
    "maturity": "Maturity and life stage",
    "condition": "Condition",
    "gear": "Gear",
    "mark": "Secondary marks and clips",
    "tag_colour": "Tag colours",
    "length_type": "Length types",
    "age_error": "Age errors",
    "radio_fate": "Radio-tag fates",
    "survey_method": "Survey methods",
    "visibility": "Visibility",
    "weather": "Weather",
    "tide": "Tide",
}


@dataclass(frozen=True)
class StandardCode:
    code: str
    label: str
    agency_code: str = ""
    details: dict[str, Any] = field(default_factory=dict)


def _named(*labels: str) -> list[StandardCode]:
    return [StandardCode(label.lower().replace(" ", "_"), label) for label in labels]


def _species(code: str, label: str, agency_code: str, adult_lengths: tuple[int, int]) -> StandardCode:
    return StandardCode(code, label, agency_code, {"usual_length": list(adult_lengths)})


def _punches() -> list[StandardCode]:
    return [
        StandardCode(
            f"{side[0]}{position[0]}OP{'2' if punches == 2 else ''}".upper(),
            f"{position.capitalize()} {side} opercle, {'two punches' if punches == 2 else 'one punch'}",
            details={"kind": "punch", "side": side, "position": position, "punches": punches},
        )
        for punches in (1, 2)
        for side in ("left", "right")
        for position in ("lower", "centre", "upper")
    ]


def _clips(**labels: str) -> list[StandardCode]:
    return [StandardCode(code, label, details={"kind": "clip"}) for code, label in labels.items()]


STANDARD_CODES: dict[str, list[StandardCode]] = {
    "species": [
        _species("chinook", "Chinook", "410", (250, 1250)),
        _species("sockeye", "Sockeye", "420", (280, 720)),
        _species("coho", "Coho", "430", (220, 820)),
        _species("pink", "Pink", "440", (300, 650)),
        _species("chum", "Chum", "450", (420, 850)),
        _species("steelhead", "Steelhead", "540", (350, 1100)),
        *_named("Dolly Varden", "Cutthroat"),
    ],
    "maturity": _named("Adult", "Jack", "Kelt", "Smolt", "Parr", "Fry"),
    "condition": [
        StandardCode("BRT", "Bright"),
        StandardCode("BLU", "Blush"),
        StandardCode("DRK", "Dark"),
        StandardCode("LPS", "Live post-spawn"),
        StandardCode("MORT", "Dead"),
    ],
    "gear": _named("Seine", "Dip net", "Tangle net", "Carcass", "Weir", "Fish wheel", "Hook and line"),
    "mark": [
        *_punches(),
        *_clips(
            LAUX="Left axillary clip",
            RAUX="Right axillary clip",
            AD="Adipose clip",
            UC="Upper caudal clip",
            LC="Lower caudal clip",
            DC="Double caudal clip",
            LP="Left pelvic clip",
            RP="Right pelvic clip",
            DORSAL="Dorsal clip",
        ),
    ],
    "tag_colour": _named("Yellow", "Orange", "Red", "Pink", "Green", "Blue", "Grey", "White"),
    "length_type": [
        StandardCode("MEF", "Mideye to fork", "2"),
        StandardCode("FL", "Snout to fork", "1"),
        StandardCode("POF", "Postorbit to fork", "3"),
        StandardCode("MEH", "Mideye to hypural", "4"),
        StandardCode("POH", "Postorbit to hypural", "5"),
        StandardCode("MEPS", "Mideye to posterior scale"),
        StandardCode("TL", "Total length"),
    ],
    "age_error": [
        StandardCode(str(number), label, str(number))
        for number, label in enumerate(
            (
                *("Otolith", "Inverted", "Regenerated", "Illegible", "Missing", "Resorbed"),
                *("Wrong species", "Not the preferred scale"),
            ),
            start=1,
        )
    ],
    "radio_fate": [
        StandardCode("stayed", "Stayed in the study area"),
        StandardCode("left", "Left the study area"),
        StandardCode("harvested", "Caught in a fishery"),
        StandardCode("died", "Died before spawning"),
        StandardCode("regurgitated", "Lost its transmitter"),
        StandardCode("never_located", "Never located"),
    ],
    "survey_method": _named("Foot", "Boat", "Snorkel", "Air"),
    "visibility": _named("Excellent", "Good", "Fair", "Poor"),
    "weather": _named("Clear", "Partly cloudy", "Overcast", "Fog", "Rain", "Heavy rain", "Snow"),
    "tide": _named("Flood", "High", "Ebb", "Low"),
}
