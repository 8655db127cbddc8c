"""The weekly update as a Word document."""

from typing import IO

from weirlog.reports.weekly import WeeklyUpdate
from weirlog.reports.word.document import WordDocument
from weirlog.reports.word.tables import table_markup


def write_weekly(update: WeeklyUpdate, stream: IO[bytes]) -> None:
    agency = update.season.project.agency
    document = WordDocument(update.title, author=agency, margin_inches=0.6)
    document.text("Subtitle", update.title, '<w:spacing w:after="40"/>')
    document.text("Notice", " · ".join(filter(None, (update.subtitle, agency))))
    for sentence in update.sentences:
        document.text("Abstract", sentence)
    for table in update.tables:
        document.text("Caption", table.title, '<w:keepNext/><w:spacing w:before="60" w:after="60"/>')
        document.add(table_markup(table))
    document.text("Table Note", " ".join(update.notices))
    document.save(stream)
