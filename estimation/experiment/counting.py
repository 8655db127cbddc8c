"""Who counts in a two-event experiment, with an account of the fish that each rule removed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from estimation.errors import EstimationError
from estimation.experiment.copies import copied_rows
from estimation.experiment.fish import Fish, Mask
from estimation.experiment.lengths import LengthConversion, LengthShift, on_one_scale, without_shift
from estimation.experiment.repeats import unknown_repeats
from estimation.experiment.tags import Links, find_recaptures, link_tags, named_fish, tag_cautions
from estimation.results import Caution


@dataclass(frozen=True, kw_only=True)
class CountingRules:
    """Which fish enter the experiment.

    Fish under `min_length` are jacks, and left out; `leave_out_jacks` also drops those that the crew called
    jacks. A tagged fish found dead within `mortality_days` is censored. `keep_duplicate_tags` takes a number
    given twice in event 1 for two fish. `require_mark` leaves out event 1's fish that show no tag or mark;
    by default it applies if most show one. Lengths are converted to `length_type` by `conversions`, or by a
    regression on recaptures; `correct_growth` fits one for the growth between events. That is also done
    wherever the recaptures show that lengths shifted, unless `keep_lengths`. `unmarked_get_mark` says whether
    event 2 would know an unmarked fish that it met again. If not, every capture counts, for Bailey's
    estimator. By default the records decide.
    """

    min_length: float | None = None
    leave_out_jacks: bool = False
    mortality_days: int | None = 3
    keep_duplicate_tags: bool = False
    keep_opportunistic: bool = False
    require_opercula: bool = True
    require_mark: bool | None = None
    length_type: str = ""
    conversions: Sequence[LengthConversion] = ()
    correct_growth: bool = False
    keep_lengths: bool = False
    unmarked_get_mark: bool | None = None


@dataclass(frozen=True)
class Removal:
    """The fish that one rule took out of each event."""

    rule: str
    description: str
    event_1: int
    event_2: int


@dataclass(frozen=True)
class Account:
    """From the fish handled in each event to the marked, inspected and recaptured."""

    handled: tuple[int, int]
    removed: tuple[Removal, ...]
    marked: int
    inspected: int
    recaptured: int
    recaptured_without_tag: int
    conversions: tuple[LengthConversion, ...]


@dataclass(frozen=True)
class Counted:
    """With `replacement`, `fish` has every capture of event 2, and `repeat` is set on those known as such."""

    fish: Fish
    account: Account
    cautions: list[Caution]
    replacement: bool
    length_shift: LengthShift | None


@dataclass
class _Ledger:
    fish: Fish
    counted: Mask
    removed: list[Removal] = field(default_factory=list)

    def remove(self, rule: str, description: str, rows: Mask) -> Mask:
        rows = rows & self.counted
        if rows.any():
            by_event = (self.fish.total(rows & event) for event in (self.fish.first, self.fish.second))
            self.removed.append(Removal(rule, description, *by_event))
            self.counted = self.counted & ~rows
        return rows


def who_counts(handled: Fish, rules: CountingRules) -> tuple[Fish, Account, list[Caution]]:
    """The fish that count, an account of the rest, and any doubts."""
    counted = count_fish(handled, rules)
    return counted.fish, counted.account, counted.cautions


def count_fish(handled: Fish, rules: CountingRules) -> Counted:
    """Apply the rules in turn. A fish is put down to the first rule that removes it."""
    links = link_tags(handled)
    recaptured = find_recaptures(handled, links)
    fish, conversions, shift, cautions = _as_when_marked(handled, links, rules)
    cautions += copied_rows(handled)
    ledger = _Ledger(fish, np.ones(len(fish), dtype=bool))

    if not rules.keep_opportunistic:
        ledger.remove("opportunistic", "Opportunistic sample", fish.opportunistic)
    again = fish.second & (fish.repeat | links.repeats(ledger.counted & fish.second))
    replacement, repeat_cautions = unknown_repeats(
        replace(fish, recaptured=recaptured, repeat=again).take(ledger.counted), rules.unmarked_get_mark
    )
    cautions += repeat_cautions + _remove_repeats(ledger, links, rules, again & (not replacement))
    ledger.remove("not_released", "Not released alive from event 1", fish.first & (fish.fate != "released"))
    cautions += _remove_unmarked(ledger, rules)
    _remove_handling_deaths(ledger, links, rules)
    if rules.require_opercula:
        damaged = fish.second & fish.opercula_damaged & (fish.fate != "released")
        ledger.remove("opercula", "Carcass without intact opercula", damaged)
    cautions += _remove_jacks(ledger, rules)

    # A tag that was left out of the marks cannot be a recapture of them.
    tagged_and_counted = np.isin(links.marking_row, links.individual[ledger.counted & fish.first])
    # But a fish that was retagged on a repeat capture is among the marks under the tag that it lost.
    tagged_and_counted |= fish.repeat[links.marking_row]
    orphaned = recaptured & (links.marking_row >= 0) & ~tagged_and_counted
    if (orphaned & ledger.counted).any():
        message = "Counted as unmarked in event 2, because the marking was left out"
        named = named_fish(fish, orphaned & ledger.counted)
        cautions.append(Caution("marking_left_out", f"{message}: {named}. Check the event-1 records."))
    recaptured &= ~orphaned
    cautions += tag_cautions(fish, links, recaptured, ledger.counted)

    counted = replace(fish, recaptured=recaptured, repeat=again).take(ledger.counted)
    account = Account(
        handled=(fish.total(fish.first), fish.total(fish.second)),
        removed=tuple(ledger.removed),
        marked=counted.total(counted.first),
        inspected=counted.total(counted.second),
        recaptured=counted.total(counted.recaptured),
        recaptured_without_tag=counted.total(counted.recaptured & (counted.tag == "")),
        conversions=tuple(conversions),
    )
    return Counted(counted, account, cautions, replacement, shift)


def _as_when_marked(
    fish: Fish, links: Links, rules: CountingRules
) -> tuple[Fish, list[LengthConversion], LengthShift | None, list[Caution]]:
    """Give each tagged recapture its sex, length and mark from event 1, beside what event 2 saw."""
    origin = np.where(fish.second, links.marking_row, -1)
    traced = origin >= 0

    def inherited(column: np.ndarray, known: Mask) -> np.ndarray:
        return np.where(traced & known[origin], column[origin], column)

    fish = replace(fish, sex=inherited(fish.sex, fish.sex != ""))
    fish, conversions, cautions = on_one_scale(
        fish, origin, length_type=rules.length_type, given=rules.conversions, fit_growth=rules.correct_growth
    )
    fish, shift, lines, shift_cautions = without_shift(
        fish, origin, conversions, correct=not rules.keep_lengths
    )
    has_two_tags = fish.first & (fish.second_tag != "")
    fish = replace(
        fish,
        seen_length=fish.length,
        mark_was_seen=fish.mark != "",
        marking_sex=np.where(traced, fish.seen_sex[origin], ""),
        double_tagged=inherited(has_two_tags, fish.first),
        length=inherited(fish.length, ~np.isnan(fish.length)),
        mark=inherited(fish.mark, fish.mark != ""),
        jack=inherited(fish.jack, fish.first),
        marked_on=np.where(traced, fish.date[origin], fish.marked_on),
        marked_at=np.where(traced, fish.location[origin], ""),
    )
    return fish, conversions + lines, shift, cautions + shift_cautions


def _remove_repeats(ledger: _Ledger, links: Links, rules: CountingRules, in_second: Mask) -> list[Caution]:
    fish = ledger.fish
    again_in_first = links.repeats(ledger.counted & fish.first)
    duplicates = again_in_first & ~fish.repeat & ~fish.recaptured & (fish.fate == "released")
    repeats = (fish.first & fish.repeat) | again_in_first | in_second
    ledger.remove(
        "repeat", "Caught again in the same event", repeats & ~(duplicates & rules.keep_duplicate_tags)
    )
    if not duplicates.any():
        return []
    outcome = (
        "Each counts as another fish; if they are the same fish, stop keeping duplicate tags."
        if rules.keep_duplicate_tags
        else "Only the first counts; if they are different fish, correct the numbers or keep duplicate tags."
    )
    found = f"Given a tag number already used in event 1: {named_fish(fish, duplicates)}"
    return [Caution("duplicate_tags", f"{found}. {outcome}")]


def _remove_unmarked(ledger: _Ledger, rules: CountingRules) -> list[Caution]:
    fish = ledger.fish
    released = ledger.counted & fish.first
    bare = released & (fish.tag == "") & (fish.new_tag == "") & (fish.mark == "")
    number, of = fish.total(bare), fish.total(released)
    required = number < of / 2 if rules.require_mark is None else rules.require_mark
    if required:
        ledger.remove("not_marked", "Released from event 1 with no tag or mark", bare)
    if rules.require_mark is not None or number in (0, of):
        return []
    outcome = (
        "They are left out; if they were marked, record the mark or stop requiring one."
        if required
        else "They count as marked, being the majority; if they were not marked, require a mark."
    )
    return [
        Caution("no_mark_recorded", f"{number:,} of event 1's {of:,} fish show no tag or mark. {outcome}")
    ]


def _remove_handling_deaths(ledger: _Ledger, links: Links, rules: CountingRules) -> None:
    if rules.mortality_days is None:
        return
    fish = ledger.fish
    days = fish.date - fish.date[links.marking_row]
    soon = (days >= np.timedelta64(0, "D")) & (days <= np.timedelta64(rules.mortality_days, "D"))
    died = (links.marking_row >= 0) & np.isin(fish.fate, ("mortality", "carcass")) & soon
    description = f"Died within {rules.mortality_days} days of tagging"
    ledger.remove("handling_mortality", description, np.isin(links.individual, links.individual[died]))


def _remove_jacks(ledger: _Ledger, rules: CountingRules) -> list[Caution]:
    fish = ledger.fish
    if rules.leave_out_jacks:
        ledger.remove("jack", "Called a jack", fish.jack)
    if rules.min_length is None:
        return []
    if not 0 <= rules.min_length < np.inf:
        raise EstimationError("The least length must be a positive number of millimetres.")
    unsized = ~fish.shorter_than(rules.min_length) & ~fish.at_least(rules.min_length)
    short = fish.shorter_than(rules.min_length) | (unsized & fish.jack)
    ledger.remove("short", f"Under {rules.min_length:g} mm", short)
    if number := fish.total(unsized & ledger.counted):
        message = f"Kept with no length to compare with {rules.min_length:g} mm: {number:,} fish."
        return [Caution("length_unknown", f"{message} Enter their lengths, or call the small ones jacks.")]
    return []
