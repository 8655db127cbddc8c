"""The table of contents, and the lists of tables, figures and appendices."""

from collections.abc import Sequence
from dataclasses import dataclass

from weirlog.reports.word import markup


@dataclass(frozen=True)
class Entry:
    style: str
    text: str
    bookmark: str


def listing(instructions: str, entries: Sequence[Entry]) -> str:
    """A field that Word builds afresh. It holds the entries already, for readers that do not."""
    lines = []
    for entry in entries:
        page = markup.field(f"PAGEREF {entry.bookmark} \\h", "")
        line = (
            f'<w:hyperlink w:anchor="{entry.bookmark}">{markup.run(entry.text + chr(9))}{page}</w:hyperlink>'
        )
        if entry is entries[0]:
            line = markup.field_start(f"TOC \\h \\z {instructions}") + line
        if entry is entries[-1]:
            line += markup.FIELD_END
        lines.append(markup.paragraph(entry.style, line))
    return "".join(lines)
