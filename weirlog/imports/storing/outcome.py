"""A JSON-ready account of a plan, for the page, the command, and later imports and undoing."""

from collections import Counter
from typing import Any

from weirlog.imports.storing.plan import Plan
from weirlog.records.definitions import FORMS

_DONE = {"create": "added", "restore": "added", "update": "changed", "void": "voided"}


def outcome_of(plan: Plan) -> dict[str, Any]:
    """Pairs keep their order in any database. What release 1.0.0 stored has no `balances`."""
    return {
        "records": _records(plan),
        "seasons": [season.season.year for season in plan.seasons],
        "totals": [{**vars(total), "sums": list(total.sums.items())} for total in plan.totals],
        "balances": [
            {**vars(balance), "differences": list(map(list, balance.differences))}
            for balance in plan.balances
        ],
        "additions": list(plan.additions().items()),
        "notes": plan.findings.notes,
        "unused_columns": plan.reading.unused_columns,
        "unread_rows": plan.findings.unread_lines(),
        "relies_on": sorted(plan.relies_on),
        "coverage": list(map(vars, plan.coverage)),
    }


def _records(plan: Plan) -> list[dict[str, Any]]:
    done = Counter((step.form.name, _DONE[step.action]) for season in plan.seasons for step in season.steps)
    for season in plan.seasons:
        done.update({(form_name, "repeated"): count for form_name, count in season.repeated.items()})
    return [
        {"form": form.plural, **{what: done[form.name, what] for what in (*_DONE.values(), "repeated")}}
        for form in FORMS.values()
        if any(name == form.name and count for (name, _), count in done.items())
    ]
