"""What waits for a biologist."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet

from weirlog.projects.models import Season
from weirlog.records.models import Conflict, Flag, Operation


@dataclass(frozen=True)
class Attention:
    flags: int
    conflicts: int
    held: int

    @property
    def total(self) -> int:
        return self.flags + self.conflicts + self.held


def attention_in(seasons: Iterable[Season]) -> dict[Any, Attention]:
    """By season id, with three queries however many seasons there are."""
    ids = [season.id for season in seasons]

    def counted(waiting: QuerySet[Any]) -> dict[Any, int]:
        return dict(waiting.filter(season__in=ids).order_by().values_list("season").annotate(Count("id")))

    queues = (
        counted(Flag.objects.filter(state=Flag.State.OPEN)),
        counted(Conflict.objects.filter(settled_at=None)),
        counted(Operation.objects.filter(status=Operation.Status.HELD)),
    )
    return {season_id: Attention(*(queue.get(season_id, 0) for queue in queues)) for season_id in ids}
