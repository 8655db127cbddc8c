"""The project's lists that a file draws on: its sites, reaches and codes."""

from collections import defaultdict
from collections.abc import Sequence

from weirlog.imports.findings import Findings, quoted, row_list
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.storing.trap_rows import ORPHAN_MARK
from weirlog.projects.models import Code, Project, Reach, Site
from weirlog.projects.standard_codes import StandardCode
from weirlog.records.definitions import Field

_SITE_KINDS = {"weir": Site.Kind.WEIR, "trap": Site.Kind.TRAP}


def code_lists_of(project: Project) -> dict[str, list[StandardCode]]:
    lists = defaultdict(list)
    for code in project.codes.all():
        lists[code.code_list].append(StandardCode(code.code, code.label, code.agency_code))
    return lists


def missing_codes(project: Project, layout: Layout, rows: Sequence[Row]) -> list[Code]:
    known = set(project.codes.values_list("code_list", "code"))
    used: dict[tuple[str, str], None] = {}
    for field in layout.fields:
        for _, values in rows if field.code_list else ():
            if value := values.get(field.name):
                for code in value if isinstance(value, list) else [value]:
                    used[field.code_list, code] = None
    # A stand-in for a missing release is no mark for a crew to pick, so it starts retired.
    return [
        Code(
            project=project,
            code_list=code_list,
            code=code,
            label=code,
            retired=bool(ORPHAN_MARK.fullmatch(code)),
        )
        for code_list, code in used
        if (code_list, code) not in known
    ]


def require_species(project: Project, layout: Layout, rows: Sequence[Row], findings: Findings) -> None:
    if "species" in layout.by_name and (
        blank := [number for number, values in rows if "species" not in values]
    ):
        where = "The file names" if len(blank) == len(rows) else f"In {row_list(blank)} there is"
        findings.ask(f"{where} no species. Which is it?", "set:species", project.code_labels("species"))


def resolve_places(
    project: Project, layout: Layout, rows: Sequence[Row], findings: Findings, *, sheet: str
) -> list[Site | Reach]:
    """Put each place's id in place of its name. The places that the project lacks are returned unsaved."""
    new: list[Site | Reach] = []
    for field in (field for field in layout.fields if field.kind in ("site", "reach")):
        places: list[Site | Reach] = list(
            project.sites.all() if field.kind == "site" else project.reaches.all()
        )
        by_name = {place.name.casefold(): place for place in places} | {place.name: place for place in places}
        by_name |= {str(place.id): place for place in places}
        required = field.required or sheet in ("weir_day", "trap_check")
        blank = [row for row in rows if field.name not in row.values] if required else []
        if blank and (name := _only_place(project, field, places, blank, len(blank) == len(rows), findings)):
            for _, values in blank:
                values[field.name] = name
        for _, values in rows:
            if (name := values.get(field.name)) is None:
                continue
            place = by_name.get(name) or by_name.get(name.casefold())
            if place is None:
                kind = _SITE_KINDS.get(sheet.partition("_")[0], Site.Kind.OTHER)
                place = Site(kind=kind) if field.kind == "site" else Reach()
                place.project, place.name = project, name
                new.append(by_name.setdefault(name, place))
            values[field.name] = str(place.id)
    return new


def _only_place(
    project: Project,
    field: Field,
    places: list[Site | Reach],
    blank: list[Row],
    all_blank: bool,
    findings: Findings,
) -> str | None:
    """A file that names no place can mean only one, if the project has no more than that."""
    if all_blank and len(places) <= 1:
        name = places[0].name if places else project.name
        findings.note(f"The file names no {field.kind}, so its rows go to {quoted(name)} (--{field.kind}).")
        return name
    where = "The file names" if all_blank else f"In {row_list(row.number for row in blank)} there is"
    findings.ask(
        f"{where} no {field.kind}. Which is it?", f"set:{field.name}", {p.name: p.name for p in places}
    )
    return None
