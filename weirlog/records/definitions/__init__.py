"""Every form's fields, codes, units and ranges. The tablet, API, files and pages derive from these."""

from weirlog.records.definitions import bycatch, capture, notes, office, radio, survey, trap, weir
from weirlog.records.definitions.fields import Field, Form, Values

__all__ = ["FORMS", "FORMS_BY_SLUG", "Field", "Form", "Values", "line_forms"]

# A form comes after every form that it refers to, so records can be stored in this order.
FORMS: dict[str, Form] = {
    form.name: form
    for form in (
        weir.WEIR_DAY,
        weir.WEIR_COUNT,
        capture.CAPTURE_EVENT,
        trap.EFFICIENCY_RELEASE,
        trap.TRAP_CHECK,
        trap.TRAP_CATCH,
        capture.FISH,
        bycatch.BYCATCH_COUNT,
        trap.RETENTION_CHECK,
        radio.RADIO_TAG,
        radio.TRACKING_SURVEY,
        radio.DETECTION,
        survey.SPAWNER_SURVEY,
        survey.SURVEY_COUNT,
        office.PUNCH_PERIOD,
        office.SEASON_SUMMARY,
        office.SCALE_AGE,
        notes.LOG_ENTRY,
        notes.PHOTO,
    )
}

FORMS_BY_SLUG: dict[str, Form] = {form.slug: form for form in FORMS.values()}


def line_forms(header: Form) -> list[Form]:
    """The forms whose records are lines under this one."""
    return [form for form in FORMS.values() if header.name in form.parents]
