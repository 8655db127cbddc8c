"""What the records show of how the crew worked, what is done about it, and how that is said."""

from dataclasses import dataclass, replace

from estimation.experiment.counting import Counted
from estimation.experiment.fish import Fish
from estimation.experiment.lost_tags import tag_loss_caution, tag_loss_in, tag_loss_note
from estimation.experiment.models import Inspection
from estimation.experiment.observations import cannot_clear_event_2, with_gaps_filled
from estimation.experiment.result import TwoEventEstimate
from estimation.experiment.sex_readings import (
    SexReadings,
    as_read_by,
    compare_sexes,
    misread_caution,
    slips_note,
)
from estimation.experiment.unsexed import UnlikeTheRest, unsexed_that_differ
from estimation.results import Caution

# These come before every other warning, which they may well have caused.
_FAULTS_OF_RECORD = ("rows_duplicated", "sex_codes_reversed", "length_units")


@dataclass(frozen=True)
class Practice:
    """`fish` are the counted fish, with their sexes settled, as the tests and models take them."""

    counted: Counted
    fish: Fish
    inspection: Inspection
    readings: SexReadings | None
    unsexed: list[UnlikeTheRest]
    cautions: list[Caution]

    @property
    def misread(self) -> int | None:
        """The event whose reading of sex is set aside."""
        return 3 - self.readings.leading if self.readings and self.readings.misread else None

    @property
    def corrects_for_tag_loss(self) -> bool:
        loss = self.inspection.tag_loss
        return bool(loss and loss.still_known and loss.lost)


def practice_in(counted: Counted, sex_from_event: int) -> Practice:
    fish = counted.fish
    loss, cautions = tag_loss_in(fish)
    readings = compare_sexes(fish, sex_from_event)
    misread = bool(readings and readings.misread)
    unsexed = unsexed_that_differ(fish, sexes_agree=not misread)
    fish = with_gaps_filled(
        as_read_by(fish, sex_from_event) if misread else fish,
        sexes_agree=not misread,
        unsexed_marks_differ=any(each.event == 1 for each in unsexed),
    )
    inspection = Inspection(counted.replacement, loss)
    return Practice(counted, fish, inspection, readings, unsexed, counted.cautions + cautions)


def with_findings(
    result: TwoEventEstimate, practice: Practice, by_other_reading: TwoEventEstimate | None
) -> TwoEventEstimate:
    """Add the sentences that can be written only once the estimate is known."""
    loss, readings = practice.inspection.tag_loss, practice.readings
    cautions, notes = [], tag_loss_note(loss, practice.fish, result.estimate)
    if loss and loss.still_known and practice.corrects_for_tag_loss:
        cautions.append(tag_loss_caution(loss, result.estimate))
    if readings and readings.misread:
        both = (by_other_reading, result) if readings.leading == 2 else (result, by_other_reading)
        readings = replace(
            readings,
            females=tuple(each.females.estimate if each and each.females else None for each in both),
            totals=tuple(each.estimate if each else None for each in both),
        )
        in_ratio = any(
            practice.misread in each.events and not each.is_one_sex for each in result.composition_sources
        )
        cautions.append(misread_caution(readings, mended=not in_ratio))
    elif readings and readings.disagreed:
        notes.append(slips_note(readings))
    is_by_sex = result.alternatives[result.chosen].is_by_sex
    cautions += [
        each.caution(result.composition_sources, total_is_by_sex=is_by_sex) for each in practice.unsexed
    ]
    if cannot_clear_event_2(practice.fish) and any(each.is_one_sex for each in result.composition_sources):
        notes.append(
            "Event 1 sexed too few fish, and misread too many, to show that event 2 took the sexes evenly, "
            "so each sex is estimated by itself."
        )
    if practice.counted.replacement and not any(each.code == "unmarked_repeats" for each in result.warnings):
        notes.append(
            "Unmarked fish got no mark in event 2, so every capture counts, as in Bailey's estimate."
        )
    # A warning that says how the unsexed fish differ takes the place of the one that asks whether they do.
    others = [each for each in result.warnings if not (practice.unsexed and each.code == "missing_sex")]
    return replace(
        result,
        warnings=tuple(sorted((*cautions, *others), key=lambda each: each.code not in _FAULTS_OF_RECORD)),
        replacement=practice.counted.replacement,
        length_shift=practice.counted.length_shift,
        sex_readings=readings,
        tag_loss=loss,
        assumptions=tuple(notes),
    )
