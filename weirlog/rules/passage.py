"""A weir day's passage, from its sheet, its counts and its sampled fish."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from weirlog.rules.stages import Stage, run_stages, stage_of

# The fates of fish that were in the run, and were taken before they could spawn.
TAKEN = ("broodstock", "sacrificed")
# The statuses of a weir day that has no count.
NO_COUNTS = ("not_counted", "not_operating")
# The fields of a weir day's sheet that bear on its passage.
SHEET_FIELDS = ("date", "status", "fish_tight", "outage_hours", "counts_include_sampled")

Line = Mapping[str, Any]


@dataclass(frozen=True)
class Day:
    """One species at one weir. `counted` is None on a day with no count, which is not zero.

    `estimated` are fish estimated by eye or calculated. `tallied` says that a line of counts gave a number.
    `others` are the fish that did not pass up, by kind.
    """

    date: str
    status: str
    counted: int | None
    tallied: bool
    estimated: int | None
    others: dict[str, int]


@dataclass
class _Tally:
    """`counted` and `estimated` are None until a line gives a number."""

    counted: int | None = None
    estimated: int | None = None
    left_blank: bool = False
    up_again: int = 0
    sampled: Counter[str] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)


def kind_of_fate(fate: str) -> str:
    """The kind of count that a sampled fish belongs with."""
    return "passed_up" if fate == "released" else "removed" if fate in TAKEN else fate


def with_samples(tallied: int, sampled: int, *, included: bool) -> int:
    """A tally that includes the sampled fish stands, unless it has fewer than were in the crew's hands."""
    return max(tallied, sampled) if included and sampled else tallied + sampled


def weir_days(
    sheets: Iterable[Line],
    counts: Iterable[Line],
    fish: Iterable[Line],
    *,
    leave_out_jacks: bool = False,
    net_of_downstream: bool = False,
) -> Iterator[Day]:
    """A day for each sheet, from one species' lines, which name their sheet's `id` as `weir_day`.

    Give the sheets in order of date. A fish line with `again` has passed its weir before.
    """
    tallies = _tallies(counts, fish, run_stages(leave_out_jacks=leave_out_jacks))
    below: Counter[object] = Counter()
    for sheet in sheets:
        tally, weir = tallies[sheet["id"]], (sheet.get("season"), sheet.get("site"))
        if net_of_downstream:
            # A fish that was subtracted on its way down counts again on its way back up.
            below[weir] += tally.others["passed_down"]
            returned = max(min(tally.up_again, below[weir]), 0)
            below[weir] -= returned
            tally.sampled["passed_up"] += returned
        yield _day(sheet, tally, net=net_of_downstream)


def _tallies(counts: Iterable[Line], fish: Iterable[Line], stages: frozenset[Stage]) -> dict[str, _Tally]:
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for line in counts:
        tally, count = tallies[line["weir_day"]], line.get("count")
        stage, kind = stage_of(line.get("maturity")), line.get("kind", "passed_up")
        # A kelt goes down as a matter of course, and is never subtracted from the run.
        if (stage, kind) == (Stage.KELT, "passed_down"):
            tally.others["kelts"] += count or 0
        elif stage not in stages:
            continue
        elif kind != "passed_up":
            tally.others[kind] += count or 0
        elif count is None:
            tally.left_blank = True
        elif line.get("basis", "counted") == "counted":
            tally.counted = (tally.counted or 0) + count
        else:
            tally.estimated = (tally.estimated or 0) + count
    for line in fish:
        if stage_of(line.get("maturity")) in stages:
            tally, kind = tallies[line["weir_day"]], kind_of_fate(line.get("fate", "released"))
            if kind == "passed_up" and line.get("again"):
                tally.up_again += line.get("count", 1)
            else:
                tally.sampled[kind] += line.get("count", 1)
    return tallies


def _day(sheet: Line, tally: _Tally, *, net: bool) -> Day:
    counted, others, included = tally.counted, tally.others, bool(sheet.get("counts_include_sampled"))
    if sampled := tally.sampled.pop("passed_up", 0):
        counted = with_samples(counted or 0, sampled, included=included)
        if included and tally.estimated:
            # The sampled fish that the count lacks were among those estimated.
            tally.estimated -= min(counted - (tally.counted or 0), max(tally.estimated, 0))
    for kind, fish in tally.sampled.items():
        others[kind] = with_samples(others[kind], fish, included=included)

    status = sheet.get("status", "counted")
    if status == "counted" and tally.left_blank and tally.counted is None:
        status = "not_counted"
    elif status == "counted" and (sheet.get("fish_tight") is False or sheet.get("outage_hours")):
        status = "partial"
    if status not in NO_COUNTS:
        counted = 0 if counted is None and tally.estimated is None else counted
    elif counted:
        status = "partial"
    else:
        counted = None
    if net and counted is not None:
        counted -= others["passed_down"]
    return Day(
        date=sheet["date"],
        status=status,
        counted=counted,
        tallied=tally.counted is not None or tally.estimated is not None,
        # A zero beside a day that was not counted is a blank that a spreadsheet filled in.
        estimated=tally.estimated if tally.estimated or status == "counted" else None,
        others=dict(sorted((kind, fish) for kind, fish in others.items() if fish)),
    )
