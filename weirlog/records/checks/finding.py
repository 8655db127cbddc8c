"""What a check reports, and the list of checks."""

import datetime
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Check:
    """With `by_day`, many findings on one day become one, as they are likely to have one cause."""

    label: str
    remedy: str
    by_day: bool = False


CHECKS = {
    "no_purpose": Check("No purpose", "Set it to marking or recapture, or accept it as other sampling."),
    "duplicate_tag": Check("Duplicate tag", "Correct a number, or make the later line a recapture."),
    "skipped_tag": Check("Skipped tag", "Enter the fish if one is missing. Accept it if the tag was spoilt."),
    "tag_outside_lots": Check("Tag in no lot", "Correct the number, or add its lot under Setup.", True),
    "unknown_tag": Check("Unknown tag", "Correct the number, or enter the fish's tagging.", True),
    "tag_colour": Check("Tag colour needed", "Enter the colour, so that it goes with the right fish.", True),
    "recapture_before_tagging": Check("Recapture before tagging", "Correct the tag or a sheet's date."),
    "recapture_after_death": Check("Recapture after death", "Correct the tag, or the earlier fate."),
    "changed_species": Check("Changed species", "Correct the species or the tag."),
    "changed_sex": Check("Changed sex", "Correct one of the two, or the tag."),
    "changed_length": Check("Changed length", "Correct one of the two, or the tag."),
    "punch_schedule": Check("Punch against the schedule", "Correct the mark or the schedule.", True),
    "punch_tag": Check("Punch against the tag", "Correct the marks seen, or the tag."),
    "unmarked_with_clip": Check("Clipped but unmarked", "Make it a recapture, or clear the clip.", True),
    "radio_tag_twice": Check("Radio tag in two fish", "Correct a code, or enter the tag's recovery."),
    "unknown_radio_tag": Check("Unknown radio tag", "Correct the code, or enter the tag's deployment."),
    "length_for_age": Check("Outlying length for age", "Check the length, the age and the card.", True),
    "odd_length": Check("Odd length", "Check the length, the species and the life stage.", True),
    "duplicate_sample": Check("Duplicate sample", "Correct one of the numbers.", True),
    "scale_age": Check("Scale age not on its fish", "Correct the age or the joint reading.", True),
    "missing_head_tag": Check("Missing head tag", "Enter the head tag, or accept it as not taken.", True),
    "missing_day": Check("Missing day", "Enter the day, even if it was not counted or not operating."),
    "outside_season": Check("Date outside the season", "Correct the date, or the season's dates.", True),
    "longitude_sign": Check(
        "Longitude's sign", "West is minus. If the position is right, check the project's time zone.", True
    ),
    "studied_bycatch": Check(
        "Study species as bycatch", "Enter them as fish, or accept them as uninspected."
    ),
    "unknown_code": Check("Unknown code", "Correct the records, or add the code under Setup."),
    "unusual_value": Check("Unusual value", "Check the value and its unit.", True),
    "contradiction": Check("Contradiction", "Correct one of the values.", True),
}


@dataclass(frozen=True)
class Finding:
    """`facts` are the values at fault. If they or the records change, it is a new finding."""

    check: str
    message: str
    date: str | None
    form: str
    record_ids: Sequence[str]
    facts: object = None

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(repr((self.check, sorted(self.record_ids), self.facts)).encode()).hexdigest()


def on(date: str | datetime.date | None) -> str:
    """A day of the season, for a message."""
    if date is None:
        return "an unknown day"
    day = datetime.date.fromisoformat(str(date))
    return f"{day.day} {day:%b}"
