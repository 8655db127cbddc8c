"""Create projects and seasons."""

import dataclasses
from typing import Any

from django.db import transaction

from weirlog.projects.models import Code, Project, Season
from weirlog.projects.standard_codes import STANDARD_CODES

# What a season of each kind starts with, where that differs from the model's defaults.
SEASON_TEMPLATES: dict[str, dict[str, Any]] = {
    Season.Kind.TWO_EVENT: {"precision_goal": 0.25},
    Season.Kind.SMOLT_TRAP: {"length_type": "FL", "precision_goal": 0.25},
}


@transaction.atomic
def create_project(slug: str, name: str, **details: Any) -> Project:
    """A project with the standard code lists, and no members yet."""
    project = Project.objects.create(slug=slug, name=name, **details)
    Code.objects.bulk_create(
        Code(project=project, code_list=code_list, **dataclasses.asdict(code))
        for code_list, codes in STANDARD_CODES.items()
        for code in codes
    )
    return project


def create_season(project: Project, year: int, kind: str, species: str, **details: Any) -> Season:
    details = {"counted_species": [species], **SEASON_TEMPLATES.get(kind, {}), **details}
    return Season.objects.create(project=project, year=year, kind=kind, species=species, **details)
