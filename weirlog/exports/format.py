"""What a kind of exported file must declare."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

from django.utils.text import slugify

from weirlog.projects.roles import Role

if TYPE_CHECKING:
    from weirlog.projects.models import Season

REPORTS, DATA, EXCHANGE = "Reports", "Records", "For other agencies and programs"


@dataclass(frozen=True)
class Format:
    """`writer` is the dotted path of a function that takes an Order and a stream and returns notes.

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
