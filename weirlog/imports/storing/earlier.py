"""The standing imports of the very file that is being imported again."""

from weirlog.imports.models import Import
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.models import Change


class EarlierImports:
    def __init__(self, upload: Import) -> None:
        same = upload.project.imports.filter(
            digest=upload.digest, layout=upload.layout, state=Import.State.DONE
        )
        found = list(same.values_list("id", "answers", "outcome"))
        self.digest = upload.digest
        self.any = bool(found)
        self.answers: list[dict[str, str]] = [answers for _, answers, _ in found]
        # With other answers, an import may have taken another column or sheet of the file on purpose.
        self._of_first_release = [
            import_id
            for import_id, answers, outcome in found
            if "balances" not in (outcome or {}) and answers.items() <= upload.answers.items()
        ]

    def made_by_first_release(self, season: Season) -> set[str]:
        """The records that release 1.0.0 made of the file. It misread some files, and said nothing."""
        made = Change.objects.filter(
            season=season, batch__in=self._of_first_release, action=Change.Action.CREATE
        )
        return {record_id for (record_id,) in select_rows(made, ["record_id"])}
