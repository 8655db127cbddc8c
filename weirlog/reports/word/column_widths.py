"""Fit a table's columns to the page. Widths are in twips, twenty to a point."""

from collections.abc import Sequence
from dataclasses import dataclass

from weirlog.reports.word.markup import TEXT_WIDTH
from weirlog.reports.word.styles import CELL_MARGIN, TABLE_POINTS

# Widths in Times New Roman as shares of the type size, rounded up. Other small letters and digits are a half.
_EMS = {
    **dict.fromkeys(" .,:;'|iljt", 0.28),
    **dict.fromkeys("()-/Ifr", 0.34),
    **dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZw&<>=±−", 0.73),
    **dict.fromkeys("m%MW@—", 0.95),
}
_PADDING = 2 * CELL_MARGIN + 30
# A longer word is broken, so that one cell cannot push the other columns off the page.
_LONGEST_WORD = 2300
# Narrow tables are spread a little, but not so far that the eye loses the row.
_SPREAD = 360


@dataclass(frozen=True)
class Need:
    """The width below which a column's words would break, and that at which none of its cells wraps."""

    least: int
    most: int


def need_of(label: str, cells: Sequence[str], *, wraps: bool, gap: int) -> Need:
    lines = {line for cell in cells for line in cell.splitlines()}
    pieces = {word for line in lines for word in line.split()} if wraps else lines
    least = min(max(map(_width, {*pieces, *label.split()}), default=0), _LONGEST_WORD) + _PADDING + gap
    # A header reads well enough on two lines.
    most = max([*map(_width, lines), _width(label) * 0.6]) + _PADDING + gap
    return Need(least, max(least, round(min(most, TEXT_WIDTH))))


def panels(needs: Sequence[Need]) -> list[dict[int, int]]:
    """Each panel's columns, by index, with their widths. Columns that do not fit go on under the first."""
    groups, used = [[0]], needs[0].least
    for index, need in enumerate(needs[1:], start=1):
        if used + need.least > TEXT_WIDTH:
            groups.append([0])
            used = needs[0].least
        groups[-1].append(index)
        used += need.least
    return [dict(zip(group, _widths([needs[i] for i in group]), strict=True)) for group in groups]


def _widths(needs: Sequence[Need]) -> list[int]:
    """Room to spare goes first to the columns that need least more, so that few of them wrap."""
    widths = [need.least for need in needs]
    modest_first = sorted(range(len(needs)), key=lambda index: needs[index].most - needs[index].least)
    for done, index in enumerate(modest_first):
        share = (TEXT_WIDTH - sum(widths)) // (len(needs) - done)
        widths[index] = min(needs[index].most, widths[index] + share)
    spread = min((TEXT_WIDTH - sum(widths)) // len(needs), _SPREAD)
    return [width + spread for width in widths]


def _width(text: str) -> int:
    ems = sum(_EMS.get(letter, 0.5 if letter < "\u2100" else 1) for letter in text)
    return round(ems * TABLE_POINTS * 20)
