"""A list of fish in which a row holds several batches, as its males and its females."""

from weirlog.imports.cells.numbers import number_in
from weirlog.imports.columns.naming import Naming
from weirlog.imports.grid import Line
from weirlog.imports.headings import Column


def batch_columns(naming: Naming) -> list[Column]:
    sizes = [] if naming.layout.measures else naming.filling("count")
    return sizes if any(column.given for column in sizes) else []


def lines_with_a_batch(naming: Naming, columns: list[Column], lines: list[Line]) -> list[Line]:
    """Among several batches, a blank or a 0 is no fish, where a lone blank would be one."""
    batches = batch_columns(naming)
    for column in (column for column in batches if len(batches) > 1 and column in columns):
        sizes = {cell for cell in naming.contents.words_in(column.index) if number_in(cell) != 0}
        lines = [line for line in lines if (cell := line.cells[column.index]) in sizes or number_in(cell)]
    return lines
