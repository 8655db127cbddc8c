"""A letter-size Word document that grows at its end."""

import io
from collections.abc import Callable
from typing import IO, Any

import docx
from django.utils import timezone
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches

from weirlog.reports.pictures import WIDTH_INCHES, Picture, printable
from weirlog.reports.word import markup
from weirlog.reports.word.styles import define_styles

_NAMESPACES = nsdecls("w", "m")
_TALLEST_PICTURE_INCHES = 7.5


class WordDocument:
    def __init__(self, title: str, *, author: str, margin_inches: float = 1) -> None:
        self._docx: Any = docx.Document()
        define_styles(self._docx)
        about = self._docx.core_properties
        about.title, about.author = printable(title)[:255], printable(author)
        about.comments = about.last_modified_by = ""
        about.created = about.modified = timezone.now()
        section = self._docx.sections[0]
        section.page_width, section.page_height = Inches(8.5), Inches(11)
        section.left_margin = section.right_margin = Inches(1)
        section.top_margin = section.bottom_margin = Inches(margin_inches)
        for mode in self._docx.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(f"{{{mode.nsmap['w']}}}val", "15")

    def add(self, xml: str) -> None:
        end = self._docx.element.body.sectPr
        for element in list(_parsed(xml)):
            end.addprevious(element)

    def place_to_return_to(self) -> Callable[[str], None]:
        """A function that adds here, whatever has been added since."""
        before = self._docx.element.body.sectPr.getprevious()

        def add_here(xml: str) -> None:
            for element in list(_parsed(xml))[::-1]:
                before.addnext(element)

        return add_here

    def text(self, style: str, text: str, properties: str = "") -> None:
        self.add(markup.paragraph(style, markup.run(text), properties))

    def picture(self, picture: Picture, description: str) -> None:
        width = min(WIDTH_INCHES, _TALLEST_PICTURE_INCHES * picture.width / picture.height)
        run = self._docx.add_paragraph(style="Figure").add_run()
        shape = run.add_picture(io.BytesIO(picture.png), width=Inches(width))
        shape._inline.docPr.set("descr", printable(description))

    def start_section(self, *, header: str, page_numbers: str) -> None:
        """A new page, numbered from one in a format of Word's: decimal or lowerRoman."""
        section = self._docx.add_section()
        for old in section._sectPr.xpath("w:pgNumType"):
            section._sectPr.remove(old)
        numbering = _parsed(f'<w:pgNumType w:fmt="{page_numbers}" w:start="1"/>')[0]
        section._sectPr.xpath("w:pgMar")[0].addnext(numbering)
        margins = ((section.header, markup.run(header)), (section.footer, markup.field("PAGE", "1")))
        for margin, content in margins:
            margin.is_linked_to_previous = False
            margin.paragraphs[0]._p.extend(_parsed(content))

    def update_fields_on_opening(self) -> None:
        """Only a word processor can know the page numbers in the contents."""
        settings = self._docx.settings.element
        settings.xpath("w:compat")[0].addprevious(_parsed('<w:updateFields w:val="true"/>')[0])

    def save(self, stream: IO[bytes]) -> None:
        self._docx.save(stream)


def _parsed(xml: str) -> Any:
    return parse_xml(f"<w:body {_NAMESPACES}>{xml}</w:body>")
