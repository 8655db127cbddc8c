"""Two columns for one field. Columns of fish are weighed in `counts`, since they may add up."""

from weirlog.imports.cells.dates import readings
from weirlog.imports.columns.answers import MAY_REPEAT
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column


def settle_rivals(naming: Naming) -> None:
    rivals: dict[tuple[str, frozenset[tuple[str, object]]], list[Column]] = {}
    for column in naming.columns:
        if column.field not in ("", *MAY_REPEAT, *naming.layout.measures) and not (
            column.chosen and column.field in naming.layout.sums
        ):
            rivals.setdefault((column.field, frozenset(column.group.items())), []).append(column)
    for (name, _), columns in rivals.items():
        if len(columns) > 1:
            best = _best(naming, name, columns)
            for column in columns:
                if column is not best:
                    column.set_aside(f"{quoted(best.name)} gives the {naming.label(name)}")
    for column in naming.filling("scale_number") if not naming.filling("scale_card") else ():
        if not column.chosen:
            column.set_aside("numbers the fish")


def _best(naming: Naming, name: str, columns: list[Column]) -> Column:
    contents, field = naming.contents, naming.layout.by_name[name]
    ranks = [-1 if column.chosen or not column.meaning else column.meaning.rank for column in columns]
    best = [column for column, rank in zip(columns, ranks, strict=True) if rank == min(ranks)]
    best = [column for column in best if contents.sample(column.index)] or best
    if len(best) == 1 or name in naming.layout.incidental or _say_the_same(naming, best):
        return best[0]
    if field.kind in ("site", "reach", "code", "choice"):
        # A name beside its number, or a reach beside its river.
        finest = [c for c in best if all(contents.follows(other.index, c.index) for other in best)]
        if finest:
            return max(
                finest, key=lambda c: contents.share(c.index, lambda cell: naming.codebook.find(field, cell))
            )
    listed = " and ".join(quoted(column.name) for column in best)
    naming.findings.ask(
        f"Columns {listed} could each be the {naming.label(name)}. Which is it?",
        f"column:{name}",
        {column.name: column.name for column in best},
    )
    return best[0]


def _say_the_same(naming: Naming, columns: list[Column]) -> bool:
    def said(cell: str) -> object:
        return {day[:3] for day in readings(cell).values()} or cell

    rows = {tuple(line.cells[column.index] for column in columns) for line in naming.table.lines}
    dates = columns[0].field == "date"
    return all(cell == row[0] or (dates and said(cell) == said(row[0])) for row in rows for cell in row[1:])
