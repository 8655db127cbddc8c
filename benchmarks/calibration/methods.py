"""Every method in the study, by the name that the command takes."""

from benchmarks.calibration import (
    capture_designs,
    darroch_designs,
    field_designs,
    occasion_designs,
    trap_designs,
    two_event_designs,
)
from benchmarks.calibration.study import Method

METHODS: dict[str, Method] = {
    "chapman": two_event_designs.CHAPMAN,
    "lost-river": two_event_designs.LOST_RIVER,
    "bailey": two_event_designs.BAILEY,
    "bailey-by-stratum": capture_designs.BAILEY_BY_STRATUM,
    "stratified": two_event_designs.STRATIFIED,
    "radio": two_event_designs.RADIO,
    "automatic": two_event_designs.AUTOMATIC,
    "tag-loss": capture_designs.TAG_LOSS,
    "huggins": capture_designs.HUGGINS,
    "darroch": darroch_designs.DARROCH,
    "jolly-seber": occasion_designs.JOLLY_SEBER,
    "schnabel": occasion_designs.SCHNABEL,
    "schnabel-from-counts": field_designs.SCHNABEL_FROM_COUNTS,
    "carlson": trap_designs.CARLSON,
    "spline": trap_designs.SPLINE,
    "carlson-fall-back": field_designs.CARLSON_WITH_FALL_BACK,
    "spline-fall-back": field_designs.SPLINE_WITH_FALL_BACK,
    "auc": field_designs.AREA_UNDER_CURVE,
}
