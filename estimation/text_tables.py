"""Plain-text tables, for results printed at a terminal."""

from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any


def number(value: Any) -> str:
    """A number at the precision that a reader needs. Anything else prints as it is."""
    if value is None:
        return "-"
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    size = abs(float(value))
    if isinstance(value, Integral) or size == 0:
        return f"{int(float(value)):,}"
    if size < 0.001:
        return f"{float(value):.1e}"
    return f"{float(value):,.{1 if size >= 100 else 2 if size >= 10 else 3}f}"


def text_table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Rows under their keys, the first column set left and the rest right. Empty columns are left out."""
    every_key = dict.fromkeys(key for row in rows for key in row)
    keys = [key for key in every_key if any(row.get(key) is not None for row in rows)]
    lines = [
        [key.replace("_", " ") for key in keys],
        *([number(row.get(key)) for key in keys] for row in rows),
    ]
    widths = [max(len(line[i]) for line in lines) for i in range(len(keys))]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(cell.rjust(widths[i]) if i else cell.ljust(widths[i]) for i, cell in enumerate(line))
        for line in lines
    )
