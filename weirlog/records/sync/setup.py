"""All that a tablet must know of a season before it can take records."""

import dataclasses
import functools
import hashlib
import json
from typing import Any

from weirlog.projects.models import Season
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.definitions import FORMS

_SEASON_FIELDS = (
    *("id", "year", "kind", "cutover_hour", "start_date", "end_date", "species", "counted_species"),
    *("length_type", "locked", "simulated"),
)
_PROTOCOL_FIELDS = (
    "tags_at_weir",
    "head_tag_on_adipose_clip",
    "scale_goal",
    "scales_per_card",
    "broodstock_limit",
)


def season_setup(season: Season) -> dict[str, Any]:
    """`setup_revision` changes whenever anything else in it does."""
    project = season.project
    codes: dict[str, list[Any]] = {name: [] for name in CODE_LISTS}
    for code in project.codes.values("code_list", "code", "label", "details", "retired"):
        codes[code["code_list"]].append({name: value for name, value in code.items() if name != "code_list"})
    setup = {
        "season": {
            **{name: getattr(season, name) for name in _SEASON_FIELDS},
            "project": project.slug,
            "project_name": project.name,
            "time_zone": project.time_zone,
            "protocol": {name: getattr(season, name) for name in _PROTOCOL_FIELDS},
        },
        "forms": _forms(),
        "sites": list(project.sites.values("id", "name", "kind", "retired")),
        "reaches": list(project.reaches.values("id", "name", "retired")),
        "longitudes": dataclasses.asdict(project.whereabouts()),
        "codes": codes,
        "tag_lots": list(season.tag_lots.values("id", "prefix", "first", "last", "digits", "colour")),
    }
    revision = hashlib.sha256(json.dumps(setup, default=str).encode()).hexdigest()[:16]
    return {"setup_revision": revision, **setup}


@functools.cache
def _forms() -> list[dict[str, Any]]:
    return [dataclasses.asdict(form) for form in FORMS.values()]
