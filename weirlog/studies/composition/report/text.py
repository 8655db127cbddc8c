"""A composition result, and its methods, in words."""

from collections.abc import Sequence

from estimation.intervals import z_value
from weirlog.analysis.models import Run
from weirlog.analysis.stored_composition import Group
from weirlog.reports.blocks import Block, Equation, Paragraph, Reference
from weirlog.reports.formats import number, percent, se_note, species_words
from weirlog.studies.composition.result import CompositionResult

_COCHRAN = Reference("Cochran, W. G. 1977. Sampling techniques, 3rd edition. John Wiley and Sons, New York.")
_GOODMAN = Reference(
    "Goodman, L. A. 1960. On the exact variance of products. Journal of the American Statistical Association "
    "55:708–713."
)
_NUMBERS: list[Block] = [
    Paragraph("The number of fish in each group, with Goodman's (1960) variance of a product, was"),
    Equation(r"\hat{N}_k = \sum_j \hat{p}_{jk} \hat{N}_j"),
    Equation(
        r"V(\hat{N}_k) = \sum_j \left[ V(\hat{p}_{jk}) \hat{N}_j^2 + V(\hat{N}_j) \hat{p}_{jk}^2"
        r" - V(\hat{p}_{jk}) V(\hat{N}_j) \right]"
    ),
]
_WEIGHTED: list[Block] = [
    Paragraph("Its share of the whole run, with a variance by the delta method, was"),
    Equation(
        r"\hat{p}_k = \frac{\hat{N}_k}{\hat{N}}, \quad V(\hat{p}_k) = \frac{1}{\hat{N}^2} \sum_j \left["
        r" \hat{N}_j^2 V(\hat{p}_{jk}) + V(\hat{N}_j) (\hat{p}_{jk} - \hat{p}_k)^2 \right]"
    ),
]


def summary(run: Run) -> str:
    result, parts = CompositionResult.of(run), []
    species = species_words(result.species)
    if by_age := result.by_age:
        commonest = max(by_age, key=lambda group: group.proportion)
        parts.append(f"Ages were read for {_sampled(by_age)} {species}.")
        parts.append(f"Age {commonest.age} {_share(commonest)}.")
    if by_sex := result.by_sex:
        which = "" if by_age else f" {species}"
        parts.append(f"Sex was known for {_sampled(by_sex)}{which}{_of_event(result)}.")
        parts.append(f"{'Females' if by_sex[0].sex == 'F' else 'Males'} {_share(by_sex[0])}.")
    if (overall := result.overall).mean_length is not None:
        error = se_note(number(overall.se_length, 1))
        parts.append(f"Mean length was {number(overall.mean_length)} mm {result.length_type}{error}.")
    if widest := max((group.se_proportion or 0 for group in by_age), default=0):
        points = number(100 * z_value(0.95) * widest, 1)
        parts.append(f"Each age's share is known to within {points} percentage points at 95% confidence.")
    return " ".join(parts)


def methods(run: Run) -> list[Block]:
    result = CompositionResult.of(run)
    stratified = len(result.periods or result.events or ()) > 1
    correction = r"\left(1 - \frac{n_j}{\hat{N}_j}\right)" if result.finite_population else ""
    blocks: list[Block] = [
        Paragraph(
            f"{_samples(result)} A fish was left out only of the estimates that needed what it lacked, and a "
            "half-read age was taken as missing. The proportion of group k among the n fish sampled from "
            f"stratum j{'' if stratified else ', of which there was one,'} was (Cochran 1977)"
        ),
        Equation(
            rf"\hat{{p}}_{{jk}} = \frac{{n_{{jk}}}}{{n_j}}, \quad V(\hat{{p}}_{{jk}}) = {correction}"
            r" \frac{\hat{p}_{jk} (1 - \hat{p}_{jk})}{n_j - 1}"
        ),
    ]
    expanded = result.estimate is not None
    blocks += [*(_NUMBERS if expanded else ()), *(_WEIGHTED if stratified else ())]
    closing = []
    if stratified and result.overall.mean_length is not None:
        closing.append("Mean lengths were weighted by each group's abundance in each stratum.")
    if result.adults and any("." in group.age for group in result.by_age):
        closing.append(
            "Ages are in European notation: a fish of age 1.3 spent one winter in fresh water and three at "
            "sea, and was spawned five years before it returned."
        )
    blocks += [Paragraph(" ".join(closing))] if closing else []
    return [*blocks, _COCHRAN, *([_GOODMAN] if expanded else [])]


def _sampled(groups: Sequence[Group]) -> str:
    return number(sum(group.n for group in groups))


def _of_event(result: CompositionResult) -> str:
    """The other event's fish were sexed too, but do not count here."""
    used = {each.events for each in result.events or ()}
    return next((f" in event {event}" for event in (1, 2) if used == {(event,)}), "")


def _share(group: Group) -> str:
    share = percent(group.proportion, 1) + se_note(percent(group.se_proportion, 1))
    if group.fish is None:
        return f"made up {share} of the sample"
    return f"made up {share} of the run, or {number(group.fish)} fish{se_note(number(group.se_fish))}"


def _samples(result: CompositionResult) -> str:
    if result.events is not None:
        used = {
            each.group: "both events" if len(each.events) > 1 else f"event {each.events[0]}"
            for each in result.events
        }
        which = ", ".join(f"{events} for {group.lower()}" for group, events in used.items())
        if len(set(used.values())) == 1:
            which = next(iter(used.values()))
        weighting = " Strata were weighted by their estimated abundance." if len(used) > 1 else ""
        return (
            f"Composition was estimated from the samples of {which} of the mark–recapture study.{weighting}"
        )
    if result.from_summaries:
        return "Composition was estimated from the season's totals of fish sampled, by age and sex."
    if result.periods and len(result.periods) > 1:
        return (
            f"Fish sampled at the weir were grouped into {len(result.periods)} periods of whole statistical "
            "weeks, and each period was weighted by its passage."
        )
    return "Samples were pooled, each fish at its first handling."
