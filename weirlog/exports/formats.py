"""Every kind of file that a season can be exported as."""

from dataclasses import replace

from weirlog.exports.format import DATA, REPORTS, Format
from weirlog.projects.roles import Role
from weirlog.registry import study_modules

OPTIONS = {
    "species": "a species code, for a format that is of one species (default: the study's)",
    "week": "a statistical week's number, or a date in it, for weekly (default: the latest)",
    "strata": "time or place, for spas (default: time)",
}
STRATA = {"time": "By time", "place": "By place"}


FORMATS = {
    "docx": Format(
        "Report in Word",
        "Methods, results, tables, figures and appendices in Fishery Data Series style, ready to edit.",
        REPORTS,
        "report.docx",
        "weirlog.exports.documents.report",
        has_results=True,
    ),
    "xlsx": Format(
        "Excel workbook",
        "The report's tables and figures, every record, and a data dictionary.",
        REPORTS,
        "workbook.xlsx",
        "weirlog.exports.documents.workbook",
        has_results=True,
    ),
    "weekly": Format(
        "Weekly update",
        "One page on a statistical week and the season to date, to print or to send.",
        REPORTS,
        "weekly-update.docx",
        "weirlog.exports.documents.weekly",
        options=("week",),
        has_results=True,
    ),
    "csv": Format(
        "CSV files",
        "A file for each form. They import back unchanged.",
        DATA,
        "records.zip",
        "weirlog.exports.documents.zipped_csv",
    ),
    "archive": Format(
        "Season archive",
        "Records, history, settings and final runs, to keep or to load into another installation.",
        DATA,
        "archive.zip",
        "weirlog.exports.documents.archive",
        # It holds scale readings that are still blind.
        role=Role.BIOLOGIST,
    ),
    **{
        name: replace(each, analysis=study)
        for study, module in study_modules("formats").items()
        for name, each in module.FORMATS.items()
    },
}
