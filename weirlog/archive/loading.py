"""Load a season archive, all or nothing. Loading it again changes nothing."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, transaction

from weirlog.archive.history import Replay
from weirlog.archive.package import UNREADABLE, ArchiveError, Package
from weirlog.archive.pictures import add_pictures
from weirlog.archive.queues import add_queues
from weirlog.archive.settings import (
    add_analyses,
    matching_devices,
    matching_places,
    matching_season,
    remember_other_ids,
)
from weirlog.projects.models import Project, Season
from weirlog.records.errors import RecordError
from weirlog.records.models import Operation
from weirlog.records.services import Author, request_refresh, writing
from weirlog.records.services.corrections import withdraw_corrected_steps
from weirlog.records.services.merging import Aliases
from weirlog.records.sync import apply_early


@dataclass(frozen=True)
class Loaded:
    season: Season
    records: int = 0
    changes: int = 0
    conflicts: int = 0
    held: int = 0
    pictures: int = 0

    def __str__(self) -> str:
        if not (self.records or self.changes or self.held or self.pictures):
            return f"{self.season} already had every record and change in this archive."
        text = f"{self.season}: records added, {self.records:,}; later changes, {self.changes:,}."
        if self.pictures:
            text += f" Photos' pictures added, {self.pictures:,}."
        if self.conflicts or self.held:
            text += f" New under Review: conflicts, {self.conflicts:,}; held operations, {self.held:,}."
        return text


def load_archive(package: Package, project: Project) -> Loaded:
    try:
        with transaction.atomic():
            return _load(package, project)
    except RecordError as error:
        raise ArchiveError(error.message) from None
    except (*UNREADABLE, IntegrityError, DataError, ValidationError) as error:
        raise ArchiveError(
            f"Its tables do not fit together, or part of it is in another project ({type(error).__name__}). "
            "Export it again, and load it into the project that it came from."
        ) from error


def _load(package: Package, project: Project) -> Loaded:
    season, is_new = matching_season(package, project)
    places = matching_places(package, project)
    conflicts = season.conflicts.filter(settled_at=None)
    held = season.operations.filter(status=Operation.Status.HELD)
    conflicts_before, held_before = (set(each.values_list("id", flat=True)) for each in (conflicts, held))
    devices = matching_devices(package, project)
    with writing(season, Author(None, "archive")) as writer:
        aliases = Aliases(writer.store)
        remember_other_ids(package, season, places, aliases)
        replay = Replay(writer, package, aliases)
        replay.run()
        withdraw_corrected_steps(writer)
        add_queues(package, writer, aliases, devices)
    apply_early(season)
    if not season.locked:
        add_analyses(package, season)
    if is_new:
        season.locked_at = package.only("season")["locked_at"]
        season.save()
        for row in package.rows("locks"):
            season.lock_changes.create(**row)
    request_refresh(season)
    return Loaded(
        season,
        **replay.counts,
        conflicts=len(set(conflicts.values_list("id", flat=True)) - conflicts_before),
        held=len(set(held.values_list("id", flat=True)) - held_before),
        pictures=add_pictures(package, season),
    )
