"""A season's report as a Word document."""

from typing import IO

from weirlog.jobs.progress import Progress, no_progress
from weirlog.reports.draft import Report
from weirlog.reports.formats import day
from weirlog.reports.word import markup
from weirlog.reports.word.body import Body
from weirlog.reports.word.contents import listing
from weirlog.reports.word.document import WordDocument

_RULED_ABOVE = '<w:pBdr><w:top w:val="double" w:sz="6" w:space="12" w:color="000000"/></w:pBdr>'
_LISTS = {"Table": "List of tables", "Figure": "List of figures", "Appendix": "List of appendices"}


def write_report(report: Report, stream: IO[bytes], progress: Progress = no_progress) -> None:
    document = WordDocument(report.title, author=report.season.project.agency)
    _title_page(report, document)
    document.start_section(header=report.stamp, page_numbers="lowerRoman")
    with_contents = document.place_to_return_to()
    document.start_section(header=report.stamp, page_numbers="decimal")
    body = Body(report, document, progress)
    body.write()
    with_contents(_front_matter(body))
    document.update_fields_on_opening()
    document.save(stream)


def _title_page(report: Report, document: WordDocument) -> None:
    document.text("Subtitle", report.stamp or "Report")
    document.text("Title", report.title, _RULED_ABOVE)
    document.text("Subtitle", "by")
    document.text("For the Authors", "[Authors]")
    document.text(
        "Normal", day(report.season.today(), year=True), '<w:spacing w:before="3600" w:after="240"/>'
    )
    document.text("Subtitle", report.season.project.agency, _RULED_ABOVE + '<w:spacing w:after="720"/>')
    for notice in report.notices:
        document.text("Notice", notice)


def _front_matter(body: Body) -> str:
    parts = [_front_heading("Table of contents"), listing('\\o "1-2"', body.headings)]
    for series, title in _LISTS.items():
        if sequences := [name for name in body.captions if name.startswith(series)]:
            parts.append(_front_heading(title))
            parts += [listing(f'\\c "{name}"', body.captions[name]) for name in sequences]
    return "".join(parts)


def _front_heading(title: str) -> str:
    return markup.paragraph("Front Heading", markup.run(title))
