"""What an experiment shows of tag loss: from double tags, from secondary marks, or nothing."""

from dataclasses import dataclass, field, replace

from estimation.errors import EstimationError
from estimation.experiment.fish import Fish, Mask
from estimation.results import Caution, Estimate, Interval
from estimation.tag_loss import TagLossEstimate, tag_loss

ASSUMED_LOSS = 0.05
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class TagLoss:
    """The chance that a tag is lost, as its `rate`, from `lost` of `recaptures` fish that had lost one.

    `source` is "double tags" or "secondary marks". The estimate is corrected if `still_known` is given: that
    is the share of marked fish that event 2 could recognize.
    """

    source: str
    recaptures: int
    lost: int
    rate: float
    se: float
    still_known: Estimate | None = None
    fit: TagLossEstimate | None = field(default=None, repr=False, compare=False)


def tag_loss_in(fish: Fish) -> tuple[TagLoss | None, list[Caution]]:
    once = fish.recaptured & ~fish.repeat
    tagged = fish.first & (fish.tag != "")
    backed_up = _has_secondary_marks(fish, tagged, once)
    cautions = []
    if (fish.first & fish.double_tagged).any():
        try:
            return _from_double_tags(fish, tagged, once, correct=not backed_up), []
        except EstimationError as error:
            if once.any() and not backed_up:
                cautions.append(
                    Caution("tag_loss_unknown", f"The estimate is not corrected for tag loss. {error}")
                )
    # Where some fish got only a mark, a recapture with no tag may never have had one.
    if not (backed_up and once.any() and fish.total(tagged) >= _NEARLY_ALL * fish.total(fish.first)):
        return None, cautions
    recaptures, lost = fish.total(once), fish.total(once & (fish.tag == ""))
    share = fish.total(tagged) / fish.total(fish.first)
    bare = lost / recaptures
    rate, se = max(1 - (1 - bare) / share, 0), (bare * (1 - bare) / recaptures) ** 0.5 / share
    return TagLoss("secondary marks", recaptures, lost, rate, se), cautions


def tag_loss_caution(loss: TagLoss, estimate: float) -> Caution:
    known = (loss.still_known and loss.still_known.estimate) or 1
    return Caution(
        "tag_loss",
        f"Double tags show that {loss.rate:.1%} of tags were lost, which left {known:.1%} of the marked fish "
        "to be known again, so the estimate was corrected from about "
        f"{estimate / known:,.0f} to {estimate:,.0f}.",
    )


def tag_loss_note(loss: TagLoss | None, fish: Fish, estimate: float) -> list[str]:
    """What was found or assumed, where it calls for no warning."""
    if loss is None:
        is_tagged = (fish.first & (fish.tag != "")).any()
        lower = max((1 - ASSUMED_LOSS) * estimate, fish.total(fish.first))
        assumed = (
            "No tag is assumed to have been lost" if is_tagged else "No mark is assumed to have been lost"
        )
        return [
            f"{assumed} or overlooked, which these data cannot check: if {ASSUMED_LOSS:.0%} were, the "
            f"estimate would be about {lower:,.0f}."
        ]
    if loss.still_known and loss.lost:
        return []
    which = "double-tagged recaptures" if loss.source == "double tags" else "recaptures"
    if not loss.lost:
        return [f"None of the {loss.recaptures:,} {which} had lost a tag."]
    return [
        f"Tag loss was {loss.rate:.1%} (SE {loss.se:.1%}) among {loss.recaptures:,} {which}, and does not "
        "bias the estimate so long as every fish that lost its tag was known by its secondary mark."
    ]


def _has_secondary_marks(fish: Fish, tagged: Mask, once: Mask) -> bool:
    """Tagged fish were also marked, and event 2 looked for the marks or knew a fish without its tag."""
    if not tagged.any():
        return False
    knew_untagged = bool((once & (fish.tag == "")).any())
    if fish.total(tagged & (fish.mark != "")) >= _NEARLY_ALL * fish.total(tagged):
        return knew_untagged or bool((once & fish.mark_was_seen).any())
    # Event 1's marks may not have been written down. With double tags, their own evidence is the surer.
    return knew_untagged and not fish.double_tagged.any() and not (fish.mark[fish.first] != "").any()


def _from_double_tags(fish: Fish, tagged: Mask, once: Mask, *, correct: bool) -> TagLoss:
    double, has_both = fish.double_tagged, fish.second_tag != ""
    single, both, one = (
        fish.total(once & rows)
        for rows in (~double & (fish.tag != ""), double & has_both, double & ~has_both)
    )
    if one and not both:
        raise EstimationError(
            "No recapture has both of its tags entered. Enter each second tag that was seen."
        )
    marked = fish.total(tagged & ~double), fish.total(tagged & double)
    fit = tag_loss(*marked, fish.total(fish.second), single, both, one)
    loss = TagLoss("double tags", both + one, one, 1 - fit.retention, fit.retention_se)
    if not correct:
        return loss
    # Fish known without a tag, as by a scar, or marked without one, are not among those that were missed.
    share = fish.total(tagged) / fish.total(fish.first) * fish.total(once) / (single + both + one)
    kept = fit.still_tagged
    assert kept.estimate and kept.lower and kept.upper
    known = min(kept.estimate * share, 1)
    limits = Interval(min(kept.lower * share, known), min(kept.upper * share, 1), "likelihood")
    still_known = Estimate(
        method="share still known", estimate=known, se=(kept.se or 0) * share, interval=limits
    )
    is_plain = (
        fish.total(tagged) == fish.total(fish.first) and fish.total(fish.recaptured) == single + both + one
    )
    return replace(loss, still_known=still_known, fit=fit if is_plain and one else None)
