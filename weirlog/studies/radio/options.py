"""The settings of a radio-tag analysis."""

from typing import Any

from django import forms

from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import ListField, integer
from weirlog.projects.models import Season

# A site that is ticked twice takes the later zone.
ZONES = {"tagging_site": "Tagging sites", "outside": "Sites outside the study area", "fishery": "Fisheries"}


class Options(OptionsForm):
    period_ends = ListField(
        forms.DateField(),
        label="Tagging periods end on",
        help_text="As in 2003-09-09, 2003-09-22. If blank, those of the mark-recapture analysis.",
    )
    early_death_days = integer("Days in which a death is before spawning", 7, within=(0, 366))

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, season=season, **kwargs)
        sites = [(str(site.id), site.name) for site in season.project.sites.all()]
        for zone, label in ZONES.items():
            self.fields[zone] = forms.MultipleChoiceField(
                label=label, choices=sites, initial=[], required=False, widget=forms.CheckboxSelectMultiple
            )
