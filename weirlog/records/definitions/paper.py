"""The columns of the paper forms. Desk entry has the same ones, in the same order."""

from weirlog.records.definitions.fields import Field, Form

_SAMPLES = ("condition", "adipose_clipped", "scale_card", "scale_number", "head_tag", "fate", "comment")
# A fish has more fields than a page has room for. The rest go in its comment.
_FISH_COLUMNS = {
    "weir_day": ("species", "tag", "tag_colour", "mark_given", "sex", "length", *_SAMPLES),
    "capture_event": (
        *(
            "species",
            "recaptured",
            "tag",
            "tag_colour",
            "marks_seen",
            "new_tag",
            "mark_given",
            "sex",
            "length",
        ),
        *_SAMPLES,
    ),
    "trap_check": (
        *("species", "maturity", "count", "length", "weight", "marks_seen"),
        *("scale_card", "scale_number", "genetic_vial", "fate", "comment"),
    ),
}


def columns_on_paper(header: Form | None, line: Form) -> list[Field]:
    if header and line.name == "fish":
        return [line.by_name[name] for name in _FISH_COLUMNS[header.name]]
    return [field for field in line.fields if field.name not in (*line.parents, *line.split_by)]
