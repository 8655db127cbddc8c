"""Add an archive's settings and final runs. Whatever is already set here is kept."""

import json
import uuid
import zlib
from typing import Any

from weirlog.analysis.kind import Headline
from weirlog.analysis.kinds import KIND_NAMES
from weirlog.analysis.models import Analysis, Run
from weirlog.archive.package import ArchiveError, Package
from weirlog.archive.tables import RUN_FIELDS
from weirlog.projects.models import Project, Season
from weirlog.records.models import Device
from weirlog.records.services.merging import Aliases


def matching_season(package: Package, project: Project) -> tuple[Season, bool]:
    """The project's season of that year, and whether it is new. A new one is left unlocked."""
    details: dict[str, Any] = {**package.only("season"), "locked_at": None}
    if Season.objects.filter(id=details["id"]).exclude(project=project).exists():
        raise ArchiveError("This season is already here, in another project. Load it into that one.")
    season, is_new = project.seasons.get_or_create(year=details.pop("year"), defaults=details)
    if season.simulated != details["simulated"]:
        raise ArchiveError(f"Simulated and real records cannot share {season}. Load it into another project.")
    for row in package.rows("codes"):
        project.codes.get_or_create(code_list=row.pop("code_list"), code=row.pop("code"), defaults=row)
    for row in package.rows("tag-lots"):
        if not season.tag_lots.filter(
            prefix=row["prefix"], first=row["first"], colour=row["colour"]
        ).exists():
            season.tag_lots.create(**row)
    for row in package.rows("goals"):
        season.goals.get_or_create(species=row.pop("species"), defaults=row)
    return season, is_new


def matching_places(package: Package, project: Project) -> dict[str, str]:
    """The archive's id for each site and reach, mapped to the one here with that id or that name."""
    ids = {}
    own: Any
    for name, own in (("sites", project.sites), ("reaches", project.reaches)):
        for row in package.rows(name):
            place = own.filter(id=row["id"]).first() or own.filter(name=row["name"]).first()
            if place is None:
                taken = own.model.objects.filter(id=row["id"]).exists()
                place = own.create(**{**row, "id": uuid.uuid4() if taken else row["id"]})
            ids[str(row["id"])] = str(place.id)
    return ids


def matching_devices(package: Package, project: Project) -> dict[uuid.UUID, Device]:
    return {
        row["uuid"]: project.devices.get_or_create(uuid=row["uuid"], defaults=row)[0]
        for row in package.rows("devices")
    }


def remember_other_ids(package: Package, season: Season, places: dict[str, str], aliases: Aliases) -> None:
    """The other installation's tablets go on using its ids for the season and its places."""
    ids = {**places, str(package.only("season")["id"]): str(season.id)}
    from_further_off = {
        str(row["alias"]): ids[str(row["record_id"])]
        for row in package.rows("aliases")
        if str(row["record_id"]) in ids
    }
    project = season.project
    own = {str(season.id), *(str(place.id) for place in (*project.sites.all(), *project.reaches.all()))}
    for alias, own_id in (from_further_off | ids).items():
        if alias not in own:
            aliases.remember(alias, own_id)


def add_analyses(package: Package, season: Season) -> None:
    for row in package.rows("analyses"):
        if row["kind"] not in KIND_NAMES:
            raise ArchiveError(f"This release has no {row['kind']} analysis. Update it first.")
        analysis, _ = season.analyses.get_or_create(kind=row["kind"], species=row["species"])
        if analysis.chosen_by_id is None and (row["options"] or not analysis.options):
            analysis.options, analysis.reason = dict(row["options"]), row["reason"]
        # A run that is here already was final once, and somebody has reopened it.
        if (
            row["final_run"]
            and not analysis.final_run_id
            and not Run.objects.filter(id=row["final_run"]).exists()
        ):
            analysis.final_run = _stored_run(package.json(f"runs/{row['final_run']}.json"), analysis)
            analysis.finalised_at = row["finalised_at"]
            analysis.latest_run = analysis.latest_run or analysis.final_run
        analysis.save()


def _stored_run(content: dict[str, Any], analysis: Analysis) -> Run:
    fields = {name: content[name] for name in RUN_FIELDS}
    fields["headline"] = fields["headline"] and vars(Headline(**fields["headline"]))
    packed = {
        f"packed_{name}": zlib.compress(json.dumps(content[name]).encode()) for name in ("inputs", "result")
    }
    return analysis.runs.create(**fields, **packed)
