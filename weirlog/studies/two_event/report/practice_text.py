"""The methods by which one run compared its recaptures with their first handling."""

from collections.abc import Iterator

from estimation.experiment.lengths import SHIFT_ALPHA
from weirlog.reports.blocks import Block, Equation, Paragraph
from weirlog.reports.formats import number, p_relation, percent
from weirlog.studies.two_event.result import TwoEventResult


def practice_text(result: TwoEventResult) -> Iterator[Block]:
    if sentences := list(_comparisons(result)):
        yield Paragraph(" ".join(sentences))
    loss = result.tag_loss
    if loss and loss.still_known and loss.lost:
        text = (
            "The chance r that a tag stayed on was estimated from fish given two tags, each taken to be lost "
            "independently (Seber and Felton 1981). With a share d of the marked fish double-tagged, M was "
            "replaced by those that kept a tag, and its variance was added to that of abundance."
        )
        if "with tag loss" in result.interval.kind:
            text += " The estimate reported is then that of maximum likelihood, M C / R."
        yield Paragraph(text)
        yield Equation(r"\hat{M} = M \left[ (1 - d) \hat{r} + d \left( 1 - (1 - \hat{r})^{2} \right) \right]")


def _comparisons(result: TwoEventResult) -> Iterator[str]:
    if shift := result.length_shift:
        yield (
            f"The lengths of {number(shift.pairs)} fish measured in both events were compared by a paired t "
            f"test at alpha {SHIFT_ALPHA:g} (mean change {number(shift.mean, 1)} mm, "
            f"P {p_relation(shift.p)})."
        )
        if shift.by_sex:
            females, males = (number(change, 1) for change in shift.by_sex)
            yield f"By Welch's test, the change differed in females ({females} mm) and males ({males} mm)."
    if readings := result.sex_readings:
        outcome = f", so the reading of event {readings.leading} was used" if readings.misread else ""
        rate = percent(readings.rate, 1) if readings.disagreed else "none"
        yield f"The events disagreed on {rate} of the {number(readings.pairs)} fish sexed in both{outcome}."
