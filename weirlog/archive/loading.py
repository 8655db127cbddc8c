"""Load a season archive, all or nothing. Loading it again changes nothing."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, transaction

from weirlog.archive.history import Replay
from weirlog.archive.package import UNREADABLE, ArchiveError, Package
from weirlog.archive.queues import add_queues
from weirlog.archive.settings import add_analyses, matching_places, matching_season
from weirlog.projects.models import Project, Season
from weirlog.records.errors import RecordError
from weirlog.records.services import Author, request_refresh, writing


@dataclass(frozen=True)
class Loaded:
    season: Season
    records: int = 0
    changes: int = 0
    conflicts: int = 0
    held: int = 0

    def __str__(self) -> str:
        if not (self.records or self.changes or self.held):
            return f"{self.season} already had every record and change in this archive."
        text = f"{self.season}: records added, {self.records:,}; later changes, {self.changes:,}."
        if self.conflicts or self.held:
            text += f" Under Review: conflicts, {self.conflicts:,}; held operations, {self.held:,}."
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
    with writing(season, Author(None, "archive")) as writer:
        replay = Replay(writer, places, {step["id"] for step in package.rows("history")})
        replay.run(package.rows("history"))
        held = add_queues(package, writer, replay.aliases)
    if not season.locked:
        add_analyses(package, season)
    if is_new:
        season.locked_at = package.only("season")["locked_at"]
        season.save()
        for row in package.rows("locks"):
            season.lock_changes.create(**row)
    request_refresh(season)
    return Loaded(season, **replay.counts, held=held)
