"""Which of a workbook's sheets to read. Those that continue one another go together."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

from weirlog.imports.findings import Findings, Remedy, quoted
from weirlog.imports.grid import Grid
from weirlog.imports.layouts import Layout, find_layout
from weirlog.imports.tables.choosing import BETWEEN_SHEETS, EVERY_SHEET, named_sheets, which_sheet


@dataclass(frozen=True, eq=False)
class Trial:
    """What a sheet would give. It is `plain` if its headers alone name all that is needed.

    `fields` are those that it has fish in, or all its fields if a row is a fish. `days` are the days,
    places and species that it tells of.
    """

    grid: Grid
    fits: bool = False
    plain: bool = False
    fields: frozenset[str] = frozenset()
    days: frozenset[tuple[object, ...]] = frozenset()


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
    overlaps = [
        (one, other) for one, other in combinations(trials, 2) if one.days & other.days or not one.days
    ]
    alike = len({trial.fields for trial in trials}) == 1 or "redds" in layout.measures
    if "redds" in layout.measures:
        # A sheet of redds and a sheet of live fish tell of the same days, and of different things.
        overlaps = [(one, other) for one, other in overlaps if one.fields & other.fields]
    if len(trials) < 2 or (alike and not overlaps):
        return [trial.grid for trial in trials]
    plain = [trial for trial in trials if trial.plain]
    if len(plain) == 1 and all(trial.days <= plain[0].days for trial in trials):
        return [plain[0].grid]
    why = (
        f"Sheets {quoted(overlaps[0][0].grid.name)} and {quoted(overlaps[0][1].grid.name)} may hold "
        "the same fish."
        if overlaps
        else f"The workbook has {len(trials)} sheets that fit, with different columns."
    )
    raise which_sheet(
        [trial.grid for trial in sorted(trials, key=lambda t: -len(t.days))],
        why,
        _together(trials, overlaps, layout),
    )


def _together(trials: list[Trial], overlaps: list[tuple[Trial, Trial]], layout: Layout) -> list[Remedy]:
    offers = [Remedy("All of them, added up", {"sheet": EVERY_SHEET})]
    for name in (layout.block_field, "species") if overlaps and layout.block_field else ():
        offers.append(
            Remedy(f"All of them, each a {name} of its name", {"sheet": EVERY_SHEET, "sheet-names": name})
        )
    for summary in trials if overlaps and len(trials) > 2 else ():
        if all(summary in pair for pair in overlaps):
            rest = BETWEEN_SHEETS.join(trial.grid.name for trial in trials if trial is not summary)
            offers.insert(0, Remedy(f"All but {summary.grid.name}", {"sheet": rest}))
    return offers
