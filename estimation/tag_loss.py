"""A two-event estimate that allows for lost tags, from fish that were given two."""

import math
from dataclasses import dataclass

from scipy.special import xlog1py, xlogy

from estimation.errors import EstimationError
from estimation.intervals import normal_interval, z_value
from estimation.petersen import ENOUGH_RECAPTURES, checked_count
from estimation.petersen_interval import Limits, limits_of_product, mid_p_limits
from estimation.results import Caution, Estimate, Interval

_NEARLY_NONE = 1e-9


@dataclass(frozen=True, kw_only=True)
class TagLossEstimate(Estimate):
    """`retention` is the chance that one tag stays on.

    `still_tagged` is the share of the marked fish that kept at least one tag, which is the factor by which
    another model's marks would be cut. `uncorrected` is M C / R, the estimate if no tag were lost.
    `handled` is the fewest fish that the two events can have held: an untagged fish may be a marked one.
    """

    estimate: float
    se: float
    interval: Interval
    retention: float
    retention_se: float
    retention_interval: Interval
    still_tagged: Estimate
    uncorrected: float
    handled: int

    def sections(self) -> list[str]:
        limits = self.retention_interval
        return [
            f"Retention of one tag {self.retention:.4f}, SE {self.retention_se:.4f} "
            f"({limits.lower:.3f} to {limits.upper:.3f})\n"
            f"{self.still_tagged.estimate:.1%} of the marked fish kept a tag. "
            f"With no allowance for loss the estimate would be {self.uncorrected:,.1f}."
        ]


@dataclass(frozen=True)
class _Recaptures:
    """The likelihood of retention, given how many tagged fish were seen. `double` is a share of the marks."""

    double: float
    single: int
    both: int
    one: int

    @property
    def total(self) -> int:
        return self.single + self.both + self.one

    def still_tagged(self, retention: float) -> float:
        return retention * self._per_tag(retention)

    def retention_at(self, still_tagged: float) -> float:
        slope = 1 + self.double
        return 2 * still_tagged / (slope + math.sqrt(max(slope**2 - 4 * self.double * still_tagged, 0)))

    def log_likelihood(self, retention: float) -> float:
        kinds = xlogy(self.both, retention) + xlog1py(self.one, -retention)
        return float(kinds) - self.total * math.log(self._per_tag(retention))

    def best_retention(self) -> float:
        """The score equation is a quadratic, and this is its larger root."""
        if not self.one:
            return 1.0
        square = self.single * self.double
        linear = self.both + self.one + self.double * (self.both - self.single)
        constant = self.both * (1 + self.double)
        root = math.sqrt(linear**2 + 4 * square * constant)
        return 2 * constant / (linear + root) if linear > 0 else (root - linear) / (2 * square)

    def variance(self, retention: float) -> float:
        """The inverse of the observed information, or of the expected where retention is on a boundary."""
        if retention == 1:
            return 0.0
        per_tag = self._per_tag(retention)
        both, one = float(self.both), float(self.one)
        if not both or retention > self.best_retention():
            both, one = (self.total * self.double * k / per_tag for k in (retention, 2 * (1 - retention)))
        return 1 / (
            both / retention**2 + one / (1 - retention) ** 2 - self.total * (self.double / per_tag) ** 2
        )

    def limits(self, retention: float, least: float, level: float) -> tuple[float, float]:
        """Likelihood limits, which keep a width where no tag was seen to be lost."""
        # Imported here because it would double the time that `import estimation` takes.
        from scipy.optimize import brentq

        cutoff = self.log_likelihood(retention) - z_value(level) ** 2 / 2

        def limit(end: float) -> float:
            if self.log_likelihood(end) >= cutoff:
                return end
            return float(brentq(lambda value: self.log_likelihood(value) - cutoff, retention, end))

        return limit(least), limit(1 - _NEARLY_NONE) if retention < 1 - _NEARLY_NONE else 1.0

    def _per_tag(self, retention: float) -> float:
        return 1 + self.double * (1 - retention)


def tag_loss(
    marked_single: int,
    marked_double: int,
    inspected: int,
    recaptured_single: int,
    recaptured_both: int,
    recaptured_one: int,
    *,
    level: float = 0.95,
) -> TagLossEstimate:
    """Estimate a run, and tag retention, where some or all of the marked fish were given two tags.

    Each tag stays on with the same chance, whatever becomes of the other (Seber and Felton 1981; Hyun,
    Reynolds and Galbreath 2012). The estimate is by maximum likelihood, given the number inspected. The
    leading interval is the mid-p interval for the marks that kept a tag, widened for the doubt about those.

    Args:
        marked_single: Fish released with one tag, which may be 0. Their tags can be told from the others.
        marked_double: Fish released with two tags.
        inspected: All fish seen in event 2, with a tag or without.
        recaptured_single: Fish released with one tag, and seen with it.
        recaptured_both: Fish released with two tags, and seen with both.
        recaptured_one: Fish released with two tags, and seen with exactly one.
        level: The confidence level of the intervals.

    Raises:
        EstimationError: The counts cannot be true, or no double-tagged fish was recaptured.

    >>> result = tag_loss(0, 500, 400, 0, 64, 32)
    >>> round(result.estimate), round(result.retention, 2), round(result.uncorrected)
    (2000, 0.8, 2083)
    """
    marked, inspected, seen = _checked(
        marked_single, marked_double, inspected, recaptured_single, recaptured_both, recaptured_one
    )
    # Any lower retention would need more marked fish in event 2 than were marked, or than were inspected.
    least = seen.retention_at(seen.total / min(marked, inspected))
    retention = min(max(seen.best_retention(), least), 1.0)
    kept, retention_variance = seen.still_tagged(retention), seen.variance(retention)
    handled = max(marked, inspected)
    estimate = max(marked * kept * inspected / seen.total, float(handled))

    # Var N = (M / p^2)^2 Var p - M (1 - p) / p^2, split into parts that cannot be negative: Petersen's for
    # the marks that kept a tag, the doubt about retention, and chance in how many marks kept one.
    sampling = (1 - seen.total / inspected) * max(1 / seen.total - 1 / (marked * kept), 0)
    doubt = retention_variance * ((1 + seen.double * (1 - 2 * retention)) / kept) ** 2
    chance = max(1 - kept, 0) / (marked * kept)
    se = estimate * math.sqrt(sampling + doubt + chance)

    lowest, highest = seen.limits(retention, min(least, retention), level)
    spread = z_value(level) * math.sqrt(chance)
    share = Limits(
        kept,
        kept * math.exp(-math.hypot(math.log(kept / seen.still_tagged(lowest)), spread)),
        min(kept * math.exp(math.hypot(math.log(seen.still_tagged(highest) / kept), spread)), 1.0),
    )
    marks = max(marked * kept, seen.total)
    lower, upper = mid_p_limits(marks, inspected, seen.total, level=level, replacement=False)
    limits = limits_of_product(Limits(estimate, min(lower, estimate), max(upper, estimate)), share)
    return TagLossEstimate(
        method="tag-loss",
        estimate=estimate,
        se=se,
        interval=Interval(
            max(limits.lower, handled), max(limits.upper, handled + 1), "mid-p, with tag loss", level
        ),
        conventional=normal_interval(estimate, se, floor=handled, level=level) if se else None,
        warnings=tuple(_cautions(seen, at_minimum=seen.best_retention() < least, se=se)),
        retention=retention,
        retention_se=math.sqrt(retention_variance),
        retention_interval=Interval(lowest, highest, "likelihood", level),
        still_tagged=Estimate(
            method="share still tagged",
            estimate=kept,
            se=kept * math.sqrt(doubt + chance),
            interval=Interval(share.lower, share.upper, "likelihood", level),
        ),
        uncorrected=marked * inspected / seen.total,
        handled=handled,
    )


def _checked(*given: int) -> tuple[int, int, _Recaptures]:
    labels = (
        *("marked with one tag", "marked with two tags", "inspected"),
        *("recaptured of those with one tag", "recaptured with both tags", "recaptured with one tag of two"),
    )
    singles, doubles, inspected, single, both, one = map(checked_count, given, labels)
    if not doubles:
        raise EstimationError(
            "No fish was given two tags, so tag loss cannot be estimated. Use Chapman's estimate (petersen).",
            code="no_double_tags",
        )
    for recaptured, marked, kind in ((single, singles, "one tag"), (both + one, doubles, "two tags")):
        if recaptured > marked:
            raise EstimationError(
                f"{recaptured:,} recaptures of fish marked with {kind} is more than the {marked:,} so "
                "marked. Count each recaptured fish once, under the number of tags that it was given.",
                code="more_recaptures_than_marked",
            )
    if single + both + one > inspected:
        raise EstimationError(
            f"{single + both + one:,} recaptures is more than the {inspected:,} fish inspected. The fish "
            "inspected include the recaptures; correct the counts.",
            code="more_recaptures_than_inspected",
        )
    if not both + one:
        raise EstimationError(
            "No double-tagged fish was recaptured, so tag retention is unknown. Inspect more fish, or use "
            "Chapman's estimate (petersen), which assumes that no tag was lost.",
            code="no_double_recaptures",
        )
    return singles + doubles, inspected, _Recaptures(doubles / (singles + doubles), single, both, one)


def _cautions(seen: _Recaptures, *, at_minimum: bool, se: float) -> list[Caution]:
    cautions = []
    if seen.both + seen.one < ENOUGH_RECAPTURES:
        message = (
            f"Fewer than {ENOUGH_RECAPTURES} double-tagged fish were recaptured, so retention is poorly "
            "known. Give more fish two tags, or inspect more."
        )
        cautions.append(Caution("few_recaptures", message))
    if not seen.one:
        message = (
            "No double-tagged fish was seen with one tag, so retention is on its boundary of 1 and the SE "
            "allows for no loss. Quote the leading interval, which does."
        )
        cautions.append(Caution("boundary", message))
    elif at_minimum:
        message = (
            "The tags lost suggest more marked fish in event 2 than there can have been, so the estimate is "
            "on its boundary, the fewest fish handled. Check the counts, and quote the leading interval."
        )
        cautions.append(Caution("boundary", message))
    elif not seen.both:
        message = (
            "No fish was seen with both tags, so retention is poorly known and may be far too low. Check "
            "that the crew looked for a second tag."
        )
        cautions.append(Caution("no_fish_with_both_tags", message))
    if not se:
        message = "Every fish of one event was also in the other, so the SE is zero. Quote the interval."
        cautions.append(Caution("no_variance", message))
    return cautions
