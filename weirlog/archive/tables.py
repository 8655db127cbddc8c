"""The archive's tables of settings and history. Columns may be added, but never renamed or dropped."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db import models

from weirlog.analysis.models import Analysis
from weirlog.projects.models import Code, Goal, Project, Reach, Season, Site, TagLot
from weirlog.records.bulk import field_of
from weirlog.records.models import Alias, Change, Conflict, Device, Flag, LockChange, Operation, ReviewedDay

FORMAT, VERSION = "weirlog-archive", 2
RUN_FIELDS = (
    "id",
    "created_at",
    "options",
    "reason",
    "seed",
    "engine_version",
    "digest",
    "headline",
    "warnings",
)


@dataclass(frozen=True)
class Table:
    """A column may cross a link, as in `device__uuid`."""

    title: str
    model: type[models.Model]
    names: str
    rows_of: Callable[[Season], dict[str, Any]] = lambda season: {"season": season}
    order: str = "pk"

    @property
    def fields(self) -> dict[str, Any]:
        return {name: field_of(self.model, name) for name in self.names.split()}

    def queryset(self, season: Season) -> models.QuerySet[Any]:
        return self.model._default_manager.filter(**self.rows_of(season)).order_by(self.order)


def _of_project(season: Season) -> dict[str, Any]:
    return {"project": season.project}


TABLES = {
    "project": Table(
        "The project", Project, "slug name agency description time_zone", lambda s: {"id": s.project_id}
    ),
    "season": Table(
        "The season's settings",
        Season,
        "id year kind species counted_species length_type start_date end_date cutover_hour tags_at_weir "
        "head_tag_on_adipose_clip scale_goal scales_per_card broodstock_limit precision_goal "
        "precision_confidence simulated notes locked_at unmarked_get_mark",
        lambda season: {"id": season.id},
    ),
    "sites": Table("Sites", Site, "id name kind latitude longitude retired", _of_project, "name"),
    "reaches": Table("Reaches", Reach, "id name miles design stratum retired", _of_project, "name"),
    "codes": Table("Code lists", Code, "code_list code label agency_code details retired", _of_project),
    "tag-lots": Table("Tag lots", TagLot, "prefix first last digits colour"),
    "goals": Table("Escapement goals", Goal, "species lower upper"),
    "analyses": Table(
        "Analyses and their settings", Analysis, "kind species options reason final_run finalised_at"
    ),
    "history": Table(
        "Every change to every record, in order",
        Change,
        "id form record_id version action before after at username source reason device batch claim",
        order="revision",
    ),
    "aliases": Table("Others' ids for records, places and the season", Alias, "alias record_id"),
    "devices": Table("Tablets", Device, "uuid name", _of_project),
    "operations": Table(
        "What tablets sent, applied or held",
        Operation,
        "uuid digest device__uuid user__username sequence payload record_id status code message received_at "
        "settled_at settled_note",
    ),
    "conflicts": Table(
        "Sync conflicts that are not yet settled",
        Conflict,
        "form record_id field kept offered device__uuid user__username claims",
        lambda season: {"season": season, "settled_at": None},
    ),
    "accepted-flags": Table(
        "Flags that a biologist accepted",
        Flag,
        "key check_name message date form record_ids state settled_at settled_note",
        lambda season: {"season": season, "state": Flag.State.ACCEPTED},
    ),
    "reviewed-days": Table("Days marked as reviewed", ReviewedDay, "date fingerprint username at"),
    "locks": Table("Who locked and unlocked the season", LockChange, "locked username at reason"),
}
