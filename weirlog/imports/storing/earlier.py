"""The project's standing imports of the same form, as they bear on another."""

from collections.abc import Iterable

from weirlog.imports.layouts.single_rows import EMPTY_DAYS
from weirlog.imports.models import Import
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.models import Change


class EarlierImports:
    """Release 1.0.0 misread some files and said nothing, so what it stored may not match their rows now."""

    def __init__(self, upload: Import) -> None:
        done = upload.project.imports.filter(layout=upload.layout, state=Import.State.DONE)
        self._standing = list(done.only("id", "project", "digest", "answers"))
        self._of_first_release = set(done.exclude(outcome__has_key="balances").values_list("id", flat=True))
        self._answers = upload.answers
        self.digest = upload.digest
        self.has_this_file = any(each.digest == upload.digest for each in self._standing)

    def first_release_made(self, season: Season, *, of_this_file: bool) -> set[str]:
        # With other answers, an import may have taken another column or sheet of the file on purpose.
        return _made_by(
            season,
            (
                each
                for each in self._standing
                if each.id in self._of_first_release and each.answers.items() <= self._answers.items()
                if each.digest == self.digest or not of_this_file
            ),
        )

    def watched_logs_made(self, season: Season) -> set[str]:
        return _made_by(
            season, (each for each in self._standing if each.answers.get(EMPTY_DAYS) == "watched")
        )


def _made_by(season: Season, imports: Iterable[Import]) -> set[str]:
    batches = [each.id for each in imports]
    made = Change.objects.filter(season=season, batch__in=batches, action=Change.Action.CREATE)
    return {record_id for (record_id,) in select_rows(made, ["record_id"])}
