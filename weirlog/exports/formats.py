"""Every kind of file that a season can be exported as."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

from django.utils.text import slugify

from weirlog.projects.roles import Role

if TYPE_CHECKING:
    from weirlog.projects.models import Season

REPORTS, DATA, EXCHANGE = "Reports", "Records", "For other agencies and programs"
OPTIONS = {
    "species": "a species code, for daily-counts, mark, spas and btspas (default: the study's)",
    "week": "a statistical week's number, or a date in it, for weekly (default: the latest)",
    "strata": "time or place, for spas (default: time)",
}
STRATA = {"time": "By time", "place": "By place"}


@dataclass(frozen=True)
class Format:
    """`writer` names a function of this package, which takes an Order and a stream and returns notes.

    It is loaded when it is needed, as the writers' libraries are slow to import. The format suits a season
    that has the `analysis`. With `has_results`, the season's analyses are brought up to date first.
    """

    label: str
    description: str
    group: str
    ending: str
    writer: str
    _: KW_ONLY
    options: tuple[str, ...] = ()
    analysis: str = ""
    has_results: bool = False
    role: Role = Role.VIEWER

    @property
    def suffix(self) -> str:
        return self.ending.rpartition(".")[2]

    def file_name(self, season: "Season", options: Mapping[str, str]) -> str:
        chosen = [slugify(options.get(name, "")) for name in self.options]
        parts = [season.project.slug, str(season.year), "simulated" * season.simulated, *chosen, self.ending]
        return "-".join(filter(None, parts))


FORMATS = {
    "docx": Format(
        "Report in Word",
        "Methods, results, tables, figures and appendices in Fishery Data Series style, ready to edit.",
        REPORTS,
        "report.docx",
        "documents.report",
        has_results=True,
    ),
    "xlsx": Format(
        "Excel workbook",
        "The report's tables and figures, every record, and a data dictionary.",
        REPORTS,
        "workbook.xlsx",
        "documents.workbook",
        has_results=True,
    ),
    "weekly": Format(
        "Weekly update",
        "One page on a statistical week and the season to date, to print or to send.",
        REPORTS,
        "weekly-update.docx",
        "documents.weekly",
        options=("week",),
        has_results=True,
    ),
    "csv": Format(
        "CSV files",
        "A file for each form. They import back unchanged.",
        DATA,
        "records.zip",
        "documents.zipped_csv",
    ),
    "archive": Format(
        "Season archive",
        "Records, history, settings and final runs, to keep or to load into another installation.",
        DATA,
        "archive.zip",
        "documents.archive",
        # It holds scale readings that are still blind.
        role=Role.BIOLOGIST,
    ),
    "asl-southeast": Format(
        "ASL, ADF&G Southeast",
        "Age, sex and length, a row a fish, in the agency's codes.",
        EXCHANGE,
        "asl-southeast.csv",
        "exchange.fish.southeast",
        analysis="sampling",
    ),
    "asl-sasap": Format(
        "ASL, SASAP",
        "Age, sex and length in the columns of the statewide compilation.",
        EXCHANGE,
        "asl-sasap.csv",
        "exchange.fish.sasap",
        analysis="sampling",
    ),
    "daily-counts": Format(
        "Daily counts",
        "Weir passage by day, with counted and filled fish apart.",
        EXCHANGE,
        "daily-counts.csv",
        "exchange.daily_counts.daily_counts",
        options=("species",),
        analysis="passage",
        has_results=True,
    ),
    "heads": Format(
        "Heads for the tag lab",
        "Each head's strap number and its fish. It is a packing list, not the lab's own form.",
        EXCHANGE,
        "heads.csv",
        "exchange.fish.heads",
        analysis="sampling",
    ),
    "mark": Format(
        "MARK",
        "Capture histories as an .inp file.",
        EXCHANGE,
        "mark.inp",
        "exchange.programs.mark",
        options=("species",),
        analysis="open_population",
    ),
    "spas": Format(
        "SPAS",
        "Recaptures by release and recovery stratum, before any pooling.",
        EXCHANGE,
        "spas.csv",
        "exchange.programs.spas",
        options=("species", "strata"),
        analysis="two_event",
    ),
    "btspas": Format(
        "BTSPAS",
        "Releases, recaptures and unmarked catch by stratum: n1, m2 and u2.",
        EXCHANGE,
        "btspas.csv",
        "exchange.programs.btspas",
        options=("species",),
        analysis="trap",
    ),
}
