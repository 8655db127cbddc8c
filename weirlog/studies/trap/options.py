"""The biologist's settings."""

from typing import Any, cast

from django import forms

from estimation.smolt.trap import MIN_RECAPTURES
from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import ListField
from weirlog.records.reading import live_records
from weirlog.studies.trap.groups import group_of

MODEL_LABELS = {"carlson": "Carlson", "simple": "Simple", "spline": "Spline"}
READINGS = {
    "turbidity": "Turbidity",
    "gage": "Gage height",
    "water_temperature": "Water temperature",
    "rpm": "Cone speed",
}


def _optional_choice(label: str, blank: str, help_text: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=[("", blank)], initial="", required=False, help_text=help_text
    )


class TrapOptions(OptionsForm):
    model = forms.ChoiceField(
        label="Model that leads",
        choices=list(MODEL_LABELS.items()),
        initial="carlson",
        help_text="All three are shown. Choose the spline if the trap was ever stopped.",
    )
    group = _optional_choice(
        "Releases that lead", "All, pooled", "Choose one treatment group if the groups differ."
    )
    site = _optional_choice("Trap", "All, as one", "Traps that fish side by side count as one.")
    life_stage = _optional_choice("Life stage", "All juveniles", "Fish with no stage recorded always count.")
    min_recaptures = forms.IntegerField(
        label="Pool strata with fewer recaptures than",
        initial=MIN_RECAPTURES,
        min_value=0,
        max_value=1000,
        help_text="0 pools none.",
    )
    break_after = ListField(
        forms.DateField(),
        label="Breaks after",
        help_text="Dates after which efficiency changed, as when the trap was moved: 2026-06-22.",
    )
    recapture_days = forms.IntegerField(
        label="Days within which a recapture matches a release", initial=14, min_value=1, max_value=365
    )
    stratum_days = forms.IntegerField(label="Days in a spline stratum", initial=1, min_value=1, max_value=31)
    jump_after = ListField(
        forms.DateField(),
        label="Spline jumps after",
        help_text="Dates after which the run leapt, as at a hatchery release.",
    )
    covariate = _optional_choice("Spline efficiency covariate", "None", "As read at the trap checks.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        releases = live_records(self.season, "efficiency_release").order_by().values_list("time", "distance")
        traps = live_records(self.season, "trap_check").order_by().values_list("site__name", flat=True)
        choices = {
            "group": {name: name for name in sorted({group_of(*release) for release in releases.distinct()})},
            "site": {name: name for name in sorted(traps.distinct())},
            "life_stage": self.season.project.code_labels("maturity"),
            "covariate": READINGS,
        }
        for name, more in choices.items():
            field = cast(Any, self.fields[name])
            field.choices = [*field.choices, *more.items()]
