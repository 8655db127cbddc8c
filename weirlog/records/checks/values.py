"""What a tablet may store though a desk would refuse it, and values beyond the usual."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import F, Q, QuerySet

from weirlog.projects.models import Season
from weirlog.records.checks.finding import Finding
from weirlog.records.definitions import FORMS, Field, Form
from weirlog.records.definitions.rules import ORDERED, contradictions
from weirlog.records.reading import live_records, stored_records


def findings(season: Season) -> Iterator[Finding]:
    codes: dict[str, set[str]] = defaultdict(set)
    for code_list, code in season.project.codes.values_list("code_list", "code"):
        codes[code_list].add(code)
    for form in FORMS.values():
        if live_records(season, form.name).exists():
            yield from _form_findings(season, form, codes)


def _form_findings(season: Season, form: Form, codes: dict[str, set[str]]) -> Iterator[Finding]:
    unknown = defaultdict(list)
    for record in stored_records(form, _doubtful(season, form, codes)):
        values, date = record.shown_values, record.values.get("date")
        for field in _coded(form):
            given = values[field.name] if field.kind == "codes" else [values[field.name]]
            for code in set(given or ()) - codes[field.code_list] - {None}:
                unknown[field.label, code].append((record.id, date))
        for field, (low, high) in _usual(form):
            if (value := values[field.name]) is not None and not low <= value <= high:
                unit = f" {field.unit}".rstrip()
                message = f"{field.label} is {value:,}{unit}. It is usually {low:,} to {high:,}{unit}."
                yield Finding("unusual_value", message, date, form.name, [record.id], (field.name, value))
        for fault in contradictions(form, values).values():
            yield Finding("contradiction", fault, date, form.name, [record.id], fault)
    for (label, code), holders in unknown.items():
        ids = [record_id for record_id, _ in holders]
        where = (
            f"1 {form.label.lower()} record"
            if len(ids) == 1
            else f"{len(ids):,} {form.label.lower()} records"
        )
        message = f"{label} “{code}”, on {where}, is not in the project's list."
        yield Finding("unknown_code", message, holders[0][1], form.name, ids, (label, code))


def _doubtful(season: Season, form: Form, codes: dict[str, set[str]]) -> QuerySet[Any]:
    """The database picks these out, so that sound records need not be read."""
    records = live_records(season, form.name)
    doubtful = Q(pk__in=[])
    for field in _coded(form):
        if field.kind == "code":
            doubtful |= Q(**{f"{field.name}__isnull": False}) & ~Q(
                **{f"{field.name}__in": codes[field.code_list]}
            )
        else:
            for listed in (
                records.exclude(**{f"{field.name}__isnull": True})
                .order_by()
                .values_list(field.name, flat=True)
                .distinct()
            ):
                if set(listed or ()) - codes[field.code_list]:
                    doubtful |= Q(**{field.name: listed})
    for field, (low, high) in _usual(form):
        doubtful |= Q(**{f"{field.name}__lt": low}) | Q(**{f"{field.name}__gt": high})
    for smaller, larger in ORDERED:
        if smaller in form.by_name and larger in form.by_name:
            doubtful |= Q(**{f"{smaller}__gt": F(larger)})
    if form.name == "fish":
        doubtful |= Q(count__gt=1) & (
            Q(tag__isnull=False) | Q(second_tag__isnull=False) | Q(new_tag__isnull=False)
        )
    return records.filter(doubtful)


def _coded(form: Form) -> list[Field]:
    return [field for field in form.fields if field.code_list]


def _usual(form: Form) -> list[tuple[Field, tuple[float, float]]]:
    """A fish's length is left out, as it is judged by its species."""
    return [(field, field.usual) for field in form.fields if field.usual and field.name != "length"]
