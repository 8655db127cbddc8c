"""The biologist's settings."""

from typing import Any, cast

from django import forms

from estimation import EstimationError
from estimation.smolt.fall_back import passed_and_tracked
from estimation.smolt.trap import MIN_RECAPTURES
from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import ListField, choice, integer
from weirlog.records.reading import live_records
from weirlog.studies.trap.groups import group_of

MODEL_LABELS = {"carlson": "Carlson", "simple": "Simple", "spline": "Spline"}
READINGS = {
    "turbidity": "Turbidity",
    "gage": "Gage height",
    "water_temperature": "Water temperature",
    "rpm": "Cone speed",
}


class TrapOptions(OptionsForm):
    model = choice(
        "Model that leads",
        MODEL_LABELS,
        "All three are shown. Choose the spline if the trap was ever stopped.",
    )
    group = choice(
        "Releases that lead", {"": "All, pooled"}, "Choose one treatment group if the groups differ."
    )
    site = choice("Trap", {"": "All, as one"}, "Traps that fish side by side count as one.")
    life_stage = choice("Life stage", {"": "All juveniles"}, "Fish with no stage recorded always count.")
    min_recaptures = integer(
        "Pool strata with fewer recaptures than", MIN_RECAPTURES, within=(0, 1000), help_text="0 pools none."
    )
    break_after = ListField(
        forms.DateField(),
        label="Breaks after",
        help_text="Dates after which efficiency changed, as when the trap was moved: 2026-06-22.",
    )
    available = forms.CharField(
        label="Radio-tagged fish that went on past the trap",
        initial="",
        required=False,
        max_length=30,
        help_text="Such as 40/66, if marked fish fall back. Every model then counts only that share of them.",
    )
    recapture_days = integer("Days within which a recapture matches a release", 14, within=(1, 365))
    stratum_days = integer("Days in a spline stratum", 1, within=(1, 31))
    jump_after = ListField(
        forms.DateField(),
        label="Spline jumps after",
        help_text="Dates after which the run leapt, as at a hatchery release.",
    )
    covariate = choice("Spline efficiency covariate", {"": "None"}, "As read at the trap checks.")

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

    def clean_available(self) -> str:
        text = self.cleaned_data["available"]
        try:
            return "/".join(map(str, passed_and_tracked(text))) if text else ""
        except EstimationError as fault:
            raise forms.ValidationError(str(fault)) from None
