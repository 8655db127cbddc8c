"""Every method in the study, by the name that the command takes."""

from benchmarks.calibration import darroch_designs, occasion_designs, trap_designs, two_event_designs
from benchmarks.calibration.study import Method

METHODS: dict[str, Method] = {
    "chapman": two_event_designs.CHAPMAN,
    "lost-river": two_event_designs.LOST_RIVER,
    "bailey": two_event_designs.BAILEY,
    "stratified": two_event_designs.STRATIFIED,
    "radio": two_event_designs.RADIO,
    "automatic": two_event_designs.AUTOMATIC,
    "darroch": darroch_designs.DARROCH,
    "jolly-seber": occasion_designs.JOLLY_SEBER,
    "schnabel": occasion_designs.SCHNABEL,
    "carlson": trap_designs.CARLSON,
    "spline": trap_designs.SPLINE,
}
