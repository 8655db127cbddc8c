"""Check a record's values against its project's lists and its season's other records."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.definitions import FORMS, Field, Form, Values
from weirlog.records.definitions.rules import contradictions, require_complete
from weirlog.records.errors import RecordError
from weirlog.records.services.store import Store


class Validator:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._project = store.season.project

    def check(
        self, form: Form, values: Values, changed: Iterable[str], *, from_field: bool, is_old: bool = False
    ) -> None:
        """Raise unless the record can be stored. A fault that it already had does not block a correction."""
        require_complete(form, values, is_old=is_old)
        given = [form.by_name[name] for name in changed if values[name] is not None]
        for field in given:
            self._check_link(field, values[field.name])
        if from_field:
            return
        faults = {
            field.name: fault
            for field in given
            if field.code_list and (fault := self._unknown_code(field, values[field.name]))
        }
        if faults:
            raise RecordError.in_fields(faults, code="unknown_code")
        if faults := contradictions(form, values):
            unchanged = {**values, **{field.name: field.default for field in given}}
            if faults := {n: f for n, f in faults.items() if n not in contradictions(form, unchanged)}:
                raise RecordError.in_fields(faults, code="contradiction")

    def _check_link(self, field: Field, value: str) -> None:
        if field.kind in ("site", "reach") and value not in self._places[field.kind]:
            # The list may have grown since it was read, as it does during an import.
            del self._places
            if value not in self._places[field.kind]:
                fault = f"{field.label}: this project has no such {field.kind}. Add it under Setup."
                raise RecordError.in_fields({field.name: fault}, code="unknown_place")
        if field.kind == "record" and self._store.get(FORMS[field.refers_to], value) is None:
            label = FORMS[field.refers_to].label.lower()
            fault = f"{field.label}: this season has no {label} {value}. Enter or send that one first."
            raise RecordError.in_fields({field.name: fault}, code="missing_record")

    def _unknown_code(self, field: Field, value: str | list[str]) -> str:
        given = set(value) if isinstance(value, list) else {value}
        if given <= self._codes[field.code_list].keys():
            return ""
        del self._codes
        known = self._codes[field.code_list]
        if not (unknown := sorted(given - known.keys())):
            return ""
        return (
            f"{field.label}: “{unknown[0]}” is not in the list “{CODE_LISTS[field.code_list]}”. "
            f"Use one of {', '.join(known)}, or add it under Setup."
        )

    @cached_property
    def _places(self) -> dict[str, set[str]]:
        return {
            "site": {str(pk) for pk in self._project.sites.values_list("id", flat=True)},
            "reach": {str(pk) for pk in self._project.reaches.values_list("id", flat=True)},
        }

    @cached_property
    def _codes(self) -> dict[str, dict[str, None]]:
        codes: dict[str, dict[str, None]] = defaultdict(dict)
        for code_list, code in self._project.codes.values_list("code_list", "code"):
            codes[code_list][code] = None
        return codes
