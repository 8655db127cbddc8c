"""The body of a report, from its abstract to its last appendix."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, groupby

from weirlog.jobs.progress import Progress
from weirlog.reports.blocks import Block, Chart, Equation, Heading, Paragraph, Table
from weirlog.reports.draft import Label, Part, Report
from weirlog.reports.pictures import picture_of
from weirlog.reports.word import markup
from weirlog.reports.word.contents import Entry
from weirlog.reports.word.document import WordDocument
from weirlog.reports.word.equations import equation
from weirlog.reports.word.tables import table_markup

PRINT_DPI = 300
_PLURALS = {"Table": "Tables", "Figure": "Figures", "Appendix": "Appendices"}


def sequence_of(label: Label) -> str:
    """The name under which Word counts the captions of this one's series."""
    return f"Appendix_{label.letter}" if label.letter else label.series


class Body:
    """Writes itself into a document, and keeps what the front matter must list."""

    def __init__(self, report: Report, document: WordDocument, progress: Progress) -> None:
        self._report, self._document, self._progress = report, document, progress
        self._labels = {id(block): label for label, block in report.numbered}
        self._bookmarks = count(1)
        self._placed = count()
        self.headings: list[Entry] = []
        self.captions: defaultdict[str, list[Entry]] = defaultdict(list)

    def write(self) -> None:
        report, text = self._report, self._document.text
        self._heading(1, "Abstract")
        text("Abstract", report.abstract)
        text("Abstract", f"Key words: {', '.join(report.key_words)}")
        self._heading(1, "Introduction")
        for paragraph in report.introduction:
            self._prose(paragraph)
        text("For the Authors", "[Describe the stock, its fisheries and the study area.]")
        for title, parts in (("Methods", report.methods), ("Results", report.results)):
            self._heading(1, title)
            for part in parts:
                self._heading(2, part.title)
                self._part(part)
            if not parts:
                text("Body Text", "There is nothing to report yet.")
        self._heading(1, "Discussion")
        text("For the Authors", "[Weigh the results and their cautions, and make recommendations.]")
        if report.references:
            self._heading(1, "References cited")
        for reference in report.references:
            text("Reference", reference)
        for letter, part in report.lettered_appendices():
            self._heading(1, f"Appendix {letter}: {part.title}", markup.NEW_PAGE * (letter == "A"))
            for block in part.blocks:
                self._block(block)

    def _part(self, part: Part) -> None:
        """Under each heading come the sentences, then the tables and figures to which they point."""
        for blocks in _under_each_heading(part.blocks):
            numbered = [block for block in blocks if isinstance(block, Table | Chart)]
            for block in blocks:
                if not isinstance(block, Table | Chart):
                    self._block(block)
            if numbered:
                self._document.add(markup.paragraph("Body Text", self._pointer(numbered)))
            for block in numbered:
                self._block(block)

    def _block(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._heading(3, block.text)
        elif isinstance(block, Paragraph):
            self._prose(block.text)
        elif isinstance(block, Equation):
            self._document.add(markup.paragraph("Equation", equation(block.latex)))
        elif isinstance(block, Table | Chart):
            label = self._labels[id(block)]
            self._progress(next(self._placed) / len(self._labels), str(label))
            if isinstance(block, Table):
                self._document.add(self._caption(label, markup.KEEP_WITH_NEXT) + table_markup(block))
            else:
                self._document.picture(picture_of(block, dpi=PRINT_DPI), label.caption)
                self._document.add(self._caption(label, "<w:keepLines/>"))

    def _prose(self, text: str) -> None:
        # A line break would stretch the justified line before it.
        for line in filter(str.strip, text.splitlines()):
            self._document.text("Body Text", line)

    def _heading(self, level: int, text: str, properties: str = "") -> None:
        name, content = self._bookmark(markup.run(text))
        self._document.add(markup.paragraph(f"Heading {level}", content, properties))
        if level < 3:
            self.headings.append(Entry(f"toc {level}", text, name))

    def _bookmark(self, content: str, name: str = "") -> tuple[str, str]:
        number = next(self._bookmarks)
        name = name or f"_Toc{number:09}"
        return name, markup.bookmarked(number, name, content)

    def _caption(self, label: Label, properties: str) -> str:
        digits = markup.field(f"SEQ {sequence_of(label)} \\* ARABIC", str(label.number))
        _, digits = self._bookmark(digits, _number_bookmark(label))
        name, content = self._bookmark(
            markup.run(f"{label.series} {label.letter}") + digits + markup.run(f".–{label.caption}")
        )
        self.captions[sequence_of(label)].append(Entry("table of figures", label.full_caption, name))
        return markup.paragraph("Caption", content, properties)

    def _pointer(self, blocks: Sequence[Table | Chart]) -> str:
        """Cross-references, which follow when an editor adds or removes a table."""
        labels = sorted(
            (self._labels[id(block)] for block in blocks), key=lambda label: label.series != "Table"
        )
        phrases = []
        for series, group in groupby(labels, key=lambda label: label.series):
            first, *rest = [
                markup.field(f"REF {_number_bookmark(label)} \\h", str(label.number)) for label in group
            ]
            phrase = markup.run(f"{_PLURALS[series] if rest else series} ") + first
            phrases.append(
                phrase + (markup.run("–" if len(rest) > 1 else " and ") + rest[-1] if rest else "")
            )
        return markup.run("See ") + markup.run(" and ").join(phrases) + markup.run(".")


def _number_bookmark(label: Label) -> str:
    return f"_Ref_{sequence_of(label)}_{label.number}"


def _under_each_heading(blocks: Sequence[Block]) -> Iterator[Sequence[Block]]:
    starts = [0, *(index for index, block in enumerate(blocks) if index and isinstance(block, Heading))]
    for start, end in zip(starts, [*starts[1:], len(blocks)], strict=True):
        yield blocks[start:end]
