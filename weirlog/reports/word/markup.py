"""WordprocessingML as text. python-docx has no fields, and builds long tables too slowly."""

import re
from xml.sax.saxutils import escape

from weirlog.reports.pictures import printable

TEXT_WIDTH = 9360
_BREAKS = re.compile(r"\r\n|[\r\n]")


def run(text: str, properties: str = "") -> str:
    """Users' text is safe here. Line breaks and tabs stay what they are."""
    opening = '<w:t xml:space="preserve">'
    inner = _BREAKS.sub(f"</w:t><w:br/>{opening}", escape(printable(text)))
    inner = inner.replace("\t", f"</w:t><w:tab/>{opening}")
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{opening}{inner}</w:t></w:r>"


def italic(text: str) -> str:
    return run(text, "<w:i/>")


def superscript(text: str) -> str:
    return run(text, '<w:vertAlign w:val="superscript"/>')


def paragraph(style: str, content: str, properties: str = "") -> str:
    """`content` is runs, not text."""
    return f'<w:p><w:pPr><w:pStyle w:val="{style_id(style)}"/>{properties}</w:pPr>{content}</w:p>'


def style_id(name: str) -> str:
    return name.replace(" ", "")


def field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
KEEP_WITH_NEXT = "<w:keepNext/>"
NEW_PAGE = "<w:pageBreakBefore/>"


def field(instruction: str, shown: str) -> str:
    """`shown` stands until Word works the field out."""
    return field_start(instruction) + run(shown) + FIELD_END


def bookmarked(number: int, name: str, content: str) -> str:
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'
