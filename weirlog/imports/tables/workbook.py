"""Which of a workbook's sheets to read. Those that continue one another go together."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

from weirlog.imports.findings import Findings, ReadError, Remedy, quoted
from weirlog.imports.grid import Grid
from weirlog.imports.layouts import Layout, find_layout
from weirlog.imports.tables.choosing import BETWEEN_SHEETS, EVERY_SHEET, named_sheets, which_sheet


@dataclass(frozen=True, eq=False)
class Trial:
    """What a sheet would give. It is `plain` if its headers alone name all that is needed.

    `fields` are those that it has fish in, or all its fields if a row is a fish. `headers` are given only
    if it is not sure that its numbers are fish. With no `species` or `places`, it may be of any.
    """

    grid: Grid
    fits: bool = False
    plain: bool = False
    fields: frozenset[str] = frozenset()
    headers: frozenset[str] | None = None
    days: frozenset[tuple[object, ...]] = frozenset()
    species: frozenset[str] = frozenset()
    places: frozenset[str] = frozenset()

    def may_repeat(self, other: "Trial") -> bool:
        pairs = ((self.species, other.species), (self.places, other.places))
        return not self.days.isdisjoint(other.days) and all(
            not (own and its) or own & its for own, its in pairs
        )


def sheets_to_read(
    grids: list[Grid], layout: Layout, try_out: Callable[[Grid], Trial], findings: Findings
) -> list[Grid]:
    chosen = named_sheets(grids, findings)
    if chosen:
        return chosen
    by_name = [grid for grid in grids if (found := find_layout(grid.name)) and found.name == layout.name]
    every = findings.answers.get("sheet")
    if len(by_name) == 1 and not every:
        chosen = by_name
    else:
        trials = [trial for trial in map(try_out, grids) if trial.fits]
        chosen = [trial.grid for trial in trials] if every else _without_asking(trials, layout)
    chosen = chosen or [grid for grid in grids if sum(len(line.filled) > 1 for line in grid.lines) > 1]
    if len(chosen) != 1 and (len(by_name) == 1 or not trials):
        raise which_sheet(chosen or grids, f"The workbook has {len(grids)} sheets with data.")
    read = ", ".join(quoted(grid.name) for grid in chosen[:30])
    others = ", ".join(quoted(grid.name) for grid in grids if not any(grid is other for other in chosen))
    findings.note(
        (
            f"Sheet {read} was read."
            if len(chosen) == 1
            else f"These {len(chosen)} sheets were read together: {read}."
        )
        + (f" Not read: {others} (--sheet)." if others else "")
    )
    return chosen


def _without_asking(trials: list[Trial], layout: Layout) -> list[Grid]:
    sure = [trial for trial in trials if trial.headers is None]
    counted = {day for trial in sure for day in trial.days}
    # Numbers that no header calls fish, for days that are counted elsewhere, are of something else.
    trials = [trial for trial in trials if trial in sure or trial.days.isdisjoint(counted)]
    overlaps = [(one, other) for one, other in combinations(trials, 2) if one.may_repeat(other)]
    surveys = "redds" in layout.measures
    if surveys:
        # A sheet of redds and a sheet of live fish tell of the same days, and of different things.
        overlaps = [(one, other) for one, other in overlaps if one.fields & other.fields]
    alike = len({(None if surveys else trial.fields, trial.headers) for trial in trials}) == 1
    if len(trials) < 2 or (alike and not overlaps):
        return [trial.grid for trial in trials]
    plain = [trial for trial in trials if trial.plain]
    if len(plain) == 1 and not layout.measures and all(trial.days <= plain[0].days for trial in trials):
        return [plain[0].grid]
    why = (
        f"Sheets {quoted(overlaps[0][0].grid.name)} and {quoted(overlaps[0][1].grid.name)} may hold "
        "the same fish."
        if overlaps
        else f"The workbook has {len(trials)} sheets that fit, with different columns."
    )
    raise ReadError(f"{why} Which should be read?", "sheet", offers=_remedies(trials, overlaps, layout))


def _remedies(trials: list[Trial], overlaps: list[tuple[Trial, Trial]], layout: Layout) -> list[Remedy]:
    fullest = sorted(trials, key=lambda trial: -len(trial.days))
    alone = [Remedy(f"Only {trial.grid.name}", {"sheet": trial.grid.name}) for trial in fullest]
    together = [Remedy("All of them, added up", {"sheet": EVERY_SHEET})]
    if not overlaps:
        return together + alone
    for name in (layout.block_field, "species") if layout.block_field else ():
        together.append(
            Remedy(f"All of them, each a {name} of its name", {"sheet": EVERY_SHEET, "sheet-names": name})
        )
    for summary in trials if len(trials) > 2 else ():
        if all(summary in pair for pair in overlaps):
            rest = BETWEEN_SHEETS.join(trial.grid.name for trial in trials if trial is not summary)
            together.insert(0, Remedy(f"All but {summary.grid.name}", {"sheet": rest}))
    return [*alone[:1], *together, *alone[1:]]
