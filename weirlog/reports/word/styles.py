"""The named styles of a document, so that an editor can restyle all of it at once."""

from dataclasses import dataclass
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as Align
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Pt, RGBColor, Twips

from weirlog.reports.word.markup import TEXT_WIDTH, style_id

FONT = "Times New Roman"
TABLE_STYLE = "Report Table"
TABLE_POINTS = 9
CELL_MARGIN = 70


@dataclass(frozen=True)
class _Look:
    """Sizes and spaces are in points, and indents in inches."""

    size: float
    before: float = 0
    after: float = 0
    align: Align = Align.LEFT
    bold: bool = False
    italic: bool = False
    capitals: bool = False
    small_capitals: bool = False
    keep_with_next: bool = False
    indent: float = 0
    hanging: float = 0
    colour: str = "000000"


_LOOKS = {
    "Normal": _Look(12),
    "Body Text": _Look(12, after=6, align=Align.JUSTIFY),
    "Abstract": _Look(10, after=6, align=Align.JUSTIFY),
    "Title": _Look(20, before=12, after=24, bold=True),
    "Subtitle": _Look(14, after=12, bold=True),
    "Heading 1": _Look(16, 14, 6, Align.CENTER, bold=True, capitals=True, keep_with_next=True),
    "Heading 2": _Look(14, 12, 6, bold=True, small_capitals=True, keep_with_next=True),
    "Heading 3": _Look(13, 8, 4, bold=True, keep_with_next=True),
    "Front Heading": _Look(14, 14, 6, Align.CENTER, bold=True, capitals=True, keep_with_next=True),
    "Caption": _Look(11, before=12, after=6),
    "Figure": _Look(12, before=12, align=Align.CENTER, keep_with_next=True),
    "Equation": _Look(12, before=3, after=6, align=Align.CENTER),
    "Table Text": _Look(TABLE_POINTS, before=1, after=1),
    "Table Number": _Look(TABLE_POINTS, before=1, after=1, align=Align.RIGHT),
    "Table Note": _Look(9, before=2),
    "Table End": _Look(6),
    "Reference": _Look(10, after=6, indent=0.25, hanging=0.25),
    "Notice": _Look(11, after=4),
    "For the Authors": _Look(12, after=6, italic=True, colour="595959"),
    "Header": _Look(9, align=Align.RIGHT),
    "Footer": _Look(10, align=Align.CENTER),
    "toc 1": _Look(10, before=5, capitals=True),
    "toc 2": _Look(10, indent=0.2),
    "table of figures": _Look(10, after=2, indent=0.3, hanging=0.3),
}
_WITH_PAGE_NUMBERS = ("toc 1", "toc 2", "table of figures")
_RULE = 'w:val="single" w:sz="6" w:space="0" w:color="000000"'


def define_styles(document: Document) -> None:
    styles: Any = document.styles
    for name, look in _LOOKS.items():
        if name in styles:
            style = styles[name]
            # The template's own fonts, colours and borders would otherwise show through.
            for formatting in style.element.xpath("w:rPr | w:pPr/*[not(self::w:outlineLvl)]"):
                formatting.getparent().remove(formatting)
        else:
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _WITH_PAGE_NUMBERS)
            style.base_style, style.style_id = styles["Normal"], style_id(name)
        _apply(look, style)
        if name in _WITH_PAGE_NUMBERS:
            style.paragraph_format.tab_stops.add_tab_stop(
                Twips(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS
            )
    styles.element.append(parse_xml(_table_style()))


def _apply(look: _Look, style: Any) -> None:
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.color.rgb = FONT, Pt(look.size), RGBColor.from_string(look.colour)
    font.bold, font.italic = look.bold or None, look.italic or None
    font.all_caps, font.small_caps = look.capitals or None, look.small_capitals or None
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before), Pt(look.after), 1
    layout.alignment, layout.keep_with_next, layout.widow_control = look.align, look.keep_with_next, True
    layout.left_indent, layout.first_line_indent = Inches(look.indent), Inches(-look.hanging)


def _table_style() -> str:
    """Rules above and below the table, under its header and over its total, and no others."""
    margins = "".join(f'<w:{side} w:w="{CELL_MARGIN}" w:type="dxa"/>' for side in ("left", "right"))
    rows = "".join(
        f'<w:tblStylePr w:type="{row}"><w:tcPr><w:tcBorders><w:{side} {_RULE}/></w:tcBorders></w:tcPr>'
        "</w:tblStylePr>"
        for row, side in (("firstRow", "bottom"), ("lastRow", "top"))
    )
    return (
        f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="{style_id(TABLE_STYLE)}">'
        f'<w:name w:val="{TABLE_STYLE}"/><w:basedOn w:val="TableNormal"/><w:tblPr>'
        f"<w:tblBorders><w:top {_RULE}/><w:bottom {_RULE}/></w:tblBorders>"
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>{rows}</w:style>"
    )
