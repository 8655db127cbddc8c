"""Report blocks on a page."""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

from django.http import Http404, StreamingHttpResponse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from latex2mathml.converter import convert

from weirlog.records.rows import csv_lines
from weirlog.reports.blocks import Block, Chart, Column, Equation, Link, Table
from weirlog.reports.charts import full_spec
from weirlog.reports.formats import cell_text, cell_value, footnote_letters
from weirlog.web.downloads import csv_download

ROWS_SHOWN = 500
_WIDE_TABLE_COLUMNS = 7
_LONG_TABLE_ROWS = 14


def laid_out(blocks: Iterable[Block], *, download_url: str) -> list[dict[str, Any]]:
    """The context for `blocks/blocks.html`. A block's key is added to `download_url` to get its CSV."""
    items = []
    for block in blocks:
        item: dict[str, Any] = {"type": type(block).__name__.lower(), "block": block}
        if isinstance(block, Table | Chart):
            item["download"] = download_url + block.key
        if isinstance(block, Chart):
            item.update(spec=full_spec(block), wide=block.wide)
        elif isinstance(block, Table):
            item.update(
                body=_body(block),
                footnotes=footnote_letters(block),
                total=_row(block.total, block.columns) if block.total else "",
                rows_left_out=max(len(block.rows) - ROWS_SHOWN, 0),
                wide=len(block.columns) > _WIDE_TABLE_COLUMNS,
                long=len(block.rows) > _LONG_TABLE_ROWS,
            )
        elif isinstance(block, Equation):
            item["mathml"] = _mathml(block.latex)
        items.append(item)
    return items


def block_download(blocks: Iterable[Block], key: str, *, prefix: str) -> StreamingHttpResponse:
    """The numbers of one table or chart as CSV, unrounded."""
    for block in blocks:
        if isinstance(block, Table) and block.key == key:
            rows = [*block.rows, *([block.total] if block.total else [])]
            lines = csv_lines([c.label for c in block.columns], ([*map(cell_value, row)] for row in rows))
            return csv_download(lines, f"{prefix}-{key}.csv")
        if isinstance(block, Chart) and block.key == key:
            names = block.field_names
            lines = csv_lines(names, ([*map(row.get, names)] for row in block.rows))
            return csv_download(lines, f"{prefix}-{key}.csv")
    raise Http404


def _body(table: Table) -> SafeString:
    letters = footnote_letters(table)
    rows = (
        (_row(row, table.columns, letters.get(table.footnotes.get(index, ""), "")),)
        for index, row in enumerate(table.rows[:ROWS_SHOWN])
    )
    return format_html_join("\n", "{}", rows)


def _row(cells: Sequence[Any], columns: Sequence[Column], footnote: str = "") -> SafeString:
    def content(cell: Any, column: Column) -> str:
        text = cell_text(cell, column)
        return format_html('<a href="{}">{}</a>', cell.url, text) if isinstance(cell, Link) else text

    parts = [[column.format, content(cell, column)] for cell, column in zip(cells, columns, strict=True)]
    if footnote:
        parts[0][1] = format_html("{}<sup>{}</sup>", parts[0][1], footnote)
    return format_html("<tr>{}</tr>", format_html_join("", '<td class="is-{}">{}</td>', parts))


@functools.lru_cache(maxsize=256)
def _mathml(latex: str) -> SafeString:
    return mark_safe(convert(latex, display="block"))
