"""Trap files in the CAMP manner: catch, releases and recaptures apart, and tied together by ids.

A recapture may stand in the catch file too, under the same id. It is one fish, whichever file comes first.
"""

import re
from collections.abc import Sequence

from weirlog.imports.findings import IGNORE, Findings, ReadError, Remedy, row_list
from weirlog.imports.layouts import Row
from weirlog.imports.storing.season_plan import Wanted
from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Values
from weirlog.records.reading import live_records

_CATCH, _FISH = FORMS["trap_catch"], FORMS["fish"]
ORPHAN_MARK = re.compile(r"(?:(.*) )?\(release (.+)\)")
_FISH_OF_KIND: dict[str, Values] = {"recaptured": {"recaptured": True}, "dead": {"fate": "mortality"}}
_OF_A_RECAPTURE = ("kind", "mark", "release")


def link_releases(season: Season, rows: Sequence[Row], findings: Findings) -> None:
    """A recapture whose release is unknown gets a mark of its own, lest another release get the credit."""
    labelled = [
        row for row in rows if "release_label" in row.values and row.values.get("kind") == "recaptured"
    ]
    if not labelled:
        return
    releases = dict(live_records(season, "efficiency_release").values_list("label", "id"))
    orphans = [row for row in labelled if row.values["release_label"] not in releases]
    for _, values in labelled:
        if values["release_label"] in releases:
            values["release"] = str(releases[values["release_label"]])
        else:
            values["mark"] = f"{values.get('mark', '')[:30]} (release {values['release_label'][:30]})".strip()
    if orphans:
        labels = ", ".join(sorted({values["release_label"] for _, values in orphans}))
        findings.note(
            f"{sum(values.get('count', 0) for _, values in orphans):,} recaptures are of releases that the "
            f"season lacks ({labels}). They are kept, and are linked when those releases are imported."
        )


def link_earlier_recaptures(planner: SeasonPlanner) -> None:
    releases = {step.values.get("label"): step for step in planner.plan.steps if step.action == "create"}
    for record_id, values in planner.holdings("trap_catch").live.items():
        orphan = ORPHAN_MARK.fullmatch(values.get("mark", ""))
        if orphan and (release := releases.get(orphan[2])):
            planner.plan.add(
                "update", _CATCH, record_id, {"mark": orphan[1], "release": release.id}, release.number
            )


def plan_catches(
    planner: SeasonPlanner, rows: Sequence[Row], wanted: list[Wanted], findings: Findings
) -> None:
    catches, measured = [], []
    for (number, values), item in zip(rows, wanted, strict=True):
        source = f"source {values['source_id']}" if "source_id" in values else None
        if source:
            item = item._replace(id=planner.holdings("trap_catch").next_id(source))
        known = _reconciled(planner, item, findings)
        if not known:
            catches.append(item)
        if "length" in values and values.get("count", 0) > 0:
            fish_id = planner.holdings("fish").next_id(source) if source else None
            fish = Wanted(number, _measured_fish(values), item.date, fish_id)
            if known and fish_id in planner.holdings("fish").live:
                planner.holdings("fish").claimed.add(fish_id or "")
                if values.get("kind") == "recaptured":
                    planner.plan.add("update", _FISH, fish_id or "", {"recaptured": True}, number)
            else:
                measured.append(fish)
    is_export = any("id" in values for _, values in rows)
    planner.records(_CATCH, catches, fillable=() if is_export else _CATCH.split_by)
    if measured:
        planner.records(_FISH, measured)
        _require_one_way_of_counting(planner)
    if not is_export:
        _mark_catch_as_unknown(planner, rows, findings)


def _reconciled(planner: SeasonPlanner, item: Wanted, findings: Findings) -> bool:
    """Whether the row is a fish that the other file has already brought in."""
    held = planner.holdings("trap_catch")
    stored = held.live.get(item.id or "")
    kinds = {stored.get("kind", "unmarked"), item.values.get("kind", "unmarked")} if stored else set()
    if not stored or kinds != {"unmarked", "recaptured"} or stored.get("count") != item.values.get("count"):
        return False
    held.claimed.add(item.id or "")
    if item.values.get("kind") == "recaptured":
        recapture = {name: item.values.get(name) for name in _OF_A_RECAPTURE}
        recapture |= {name: item.values[name] for name in _CATCH.split_by if name in item.values}
        planner.plan.add("update", _CATCH, item.id or "", recapture, item.number)
    else:
        planner.plan.repeated["trap_catch"] += 1
    planner.plan.leave_out(_CATCH, item.values, "in both the catch file and the recapture file")
    findings.note("Fish that stand in both the catch file and the recapture file count once, as recaptures.")
    return True


def _measured_fish(values: Values) -> Values:
    fish = {
        name: values.get(name)
        for name in ("trap_check", "species", "maturity", "count", "length", "length_type")
    }
    fish |= _FISH_OF_KIND.get(values.get("kind", ""), {})
    return {name: value for name, value in fish.items() if value is not None}


def _require_one_way_of_counting(planner: SeasonPlanner) -> None:
    """Once a check's counts include its measured fish, any that were on top of its counts would drop out."""
    sampled = {values.get("trap_check") for _, values in planner.holdings("fish").unclaimed()}
    for step in planner.plan.steps:
        if step.action == "update" and step.id in sampled and "counts_include_sampled" in step.values:
            raise ReadError(
                f"Row {step.number} is of a trap check whose measured fish are on top of its counts, and "
                "this file counts its own among them. Import it without its length column.",
                offers=[Remedy("Leave out the lengths", {"column:length": IGNORE})],
            )


def _mark_catch_as_unknown(planner: SeasonPlanner, rows: Sequence[Row], findings: Findings) -> None:
    """A check with no unmarked line caught none. A file of recaptures alone must not say that."""
    if any(values.get("kind") != "recaptured" for _, values in rows):
        return
    checks = planner.holdings("trap_check")
    new = {(v["trap_check"], v["species"]): number for number, v in rows if not checks.has(v["trap_check"])}
    for (check, species), number in new.items():
        record_id = planner.holdings("trap_catch").next_id(f"unknown {check} {species}")
        planner.plan.add("create", _CATCH, record_id, {"trap_check": check, "species": species}, number)
    if new:
        numbers = [number for number, values in rows if (values["trap_check"], values["species"]) in new]
        findings.note(
            f"The season has no catch for the trap checks of {row_list(numbers)}, so their unmarked fish are "
            "stored as not counted."
        )
