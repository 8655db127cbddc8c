"""The table of contents, and the lists of tables, figures and appendices."""

from collections.abc import Sequence
from dataclasses import dataclass

from weirlog.reports.word import markup

_NAMESPACES = (
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
)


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
            line = _for_word_alone(markup.field_start(f"TOC \\h \\z {instructions}")) + line
        if entry is entries[-1]:
            line += _for_word_alone(markup.FIELD_END)
        lines.append(markup.paragraph(entry.style, line))
    return "".join(lines)


def _for_word_alone(runs: str) -> str:
    """LibreOffice leaves the page numbers inside a contents field blank, but fills them in outside one."""
    opening = f'<w:r><mc:AlternateContent {_NAMESPACES}><mc:Choice Requires="w15">'
    return runs.replace("<w:r>", opening).replace(
        "</w:r>", "</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>"
    )
