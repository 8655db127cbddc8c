"""Count a tablet's step once, where one installation corrected it and another applied it in another way."""

import hashlib
import uuid
from collections import defaultdict

from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS
from weirlog.records.models import Change
from weirlog.records.services.author import Author, Origin
from weirlog.records.services.claims import Claim, operation_key
from weirlog.records.services.writer import Writer

_REASON = "This step is counted as a biologist corrected it when it was held."


def withdraw_corrected_steps(writer: Writer) -> None:
    """A correction stands for the step as sent. Of two corrections, every installation keeps the same one."""
    writer.store.flush()
    season = writer.store.season
    tallied = Change.objects.filter(season=season, form__in=[name for name in FORMS if FORMS[name].tallies])
    steps: dict[str, tuple[str, str, int]] = {}
    corrections: dict[str, set[str]] = defaultdict(set)
    withdrawn = set()
    for form, record_id, claim in select_rows(tallied.exclude(claim=None), ["form", "record_id", "claim"]):
        withdrawn.add(claim.get("withdraws"))
        if "step" in claim and "key" in claim:
            steps[claim["key"]] = (form, record_id, claim.get("base", 0))
            if "corrects" in claim:
                corrections[claim["corrects"]].add(claim["key"])
    for as_sent, corrected in corrections.items():
        for key in sorted(({as_sent, *sorted(corrected)[1:]} & steps.keys()) - withdrawn):
            form, record_id, base = steps[key]
            digest = hashlib.sha256(f"withdraws {key}".encode()).hexdigest()
            claim = Claim(operation_key(digest), {}, base=base + 1, seen=frozenset([key]), withdraws=key)
            origin = Origin(form, uuid.uuid5(season.id, digest), claim=claim.stored())
            writer.author = Author(None, "archive", _REASON, origin=origin)
            writer.reconciler.add(writer.get(form, record_id), claim)
