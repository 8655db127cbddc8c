"""Rules that span the fields of one record."""

from weirlog.records.definitions.fields import Form, Values
from weirlog.records.errors import RecordError

# (smaller, larger): pairs that cannot be the other way round on any form that has both.
ORDERED = (
    ("date", "end_date"),
    ("start_date", "date"),
    ("date", "recovered_on"),
    ("length_min", "length_max"),
    ("dead", "held"),
    ("tags_lost", "held"),
)

_READINGS = (("first_age", "first_error"), ("second_age", "second_error"))


def may_lack_date(form: Form) -> bool:
    """Old fish may be known only by their year. They come from files, and stand on an event with no date."""
    return "capture_event" in (form.name, *form.parents)


def require_complete(form: Form, values: Values, *, is_old: bool = False) -> None:
    """Raise unless the record has its required fields and exactly one header."""
    excused = "date" if is_old and may_lack_date(form) else ""
    faults = {
        field.name: f"{field.label} is missing. Fill it in."
        for field in form.fields
        if field.required and values[field.name] is None and field.name != excused
    }
    if len(form.parents) > 1 and sum(values[name] is not None for name in form.parents) != 1:
        faults[form.parents[0]] = (
            f"{form.label} belongs to one sheet. Give one of: {', '.join(form.parents)}."
        )
    if faults:
        raise RecordError.in_fields(faults)


def contradictions(form: Form, values: Values) -> dict[str, str]:
    """Fields that disagree with each other. At a desk these are errors; from the field they are flags."""
    faults = {}
    for smaller, larger in ORDERED:
        low, high = values.get(smaller), values.get(larger)
        if low is not None and high is not None and low > high:
            first, second = form.by_name[smaller].label, form.by_name[larger].label
            faults[smaller] = f"{first} ({low}) is beyond {second.lower()} ({high}). Correct one of them."
    if (
        form.name == "fish"
        and values["count"] > 1
        and (values["tag"] or values["second_tag"] or values["new_tag"])
    ):
        faults["count"] = "A tag number belongs to one fish. Set the count to 1, or leave the tag blank."
    if form.name == "trap_catch" and values["release"] and values["kind"] != "recaptured":
        faults["kind"] = "Fish from a release are recaptures. Choose Recaptured, or leave the release blank."
    return faults


def awaits_other_reading(values: Values) -> bool:
    """Whether just one of a scale's two readings is in."""
    return sum(any(values.get(name) for name in reading) for reading in _READINGS) == 1


def settled_reading(values: Values) -> tuple[str | None, str | None] | None:
    """A scale's age and error code: the joint reading, or else the one on which both readers agree."""
    if values["joint_age"] or values["joint_error"]:
        return values["joint_age"], values["joint_error"]
    both_are_in = all(any(values[name] for name in reading) for reading in _READINGS)
    if both_are_in and values["first_age"] == values["second_age"]:
        return values["first_age"], values["first_error"] or values["second_error"]
    return None


def concealed(form: Form, values: Values) -> Values:
    """The values as people may see them: a lone scale reading is hidden from whoever reads next."""
    if form.name != "scale_age" or not awaits_other_reading(values):
        return values
    return {**values, **{field.name: None for field in form.fields if field.blind}}
