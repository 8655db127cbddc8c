"""The settings of an open-population analysis."""

from django import forms

from estimation.pools import pooled_ranges
from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import alpha_field, choice, integer, stages_field


class Options(OptionsForm):
    model = forms.ChoiceField(
        initial="jolly-seber",
        choices={
            "jolly-seber": "Jolly-Seber: fish arrive and die",
            "schnabel": "Schnabel: a closed population, with tags or batch marks",
        },
    )
    grouping = choice(
        "Occasions", {"numbered": "As numbered, or else by week", "week": "By week", "day": "By day"}
    )
    pool = forms.CharField(
        label="Pool occasions", initial="", required=False, max_length=1000, help_text="Such as 3-4, 6-7."
    )
    adjustment = choice(
        "Between occasions, fish arrive",
        {"schwarz": "Evenly (Schwarz et al.)", "sykes-botsford": "Midway (Sykes and Botsford)"},
    )
    sex = forms.ChoiceField(initial="", required=False, choices={"": "Both", "F": "Females", "M": "Males"})
    stages = stages_field()
    min_length = forms.FloatField(
        label="Shortest fish (mm)", required=False, min_value=0, help_text="Leaves out jacks."
    )
    alpha = alpha_field("Alpha for Pollock's tests", 0.05)
    replicates = integer("Bootstrap replicates", 1000, within=(100, 20_000))

    def clean_pool(self) -> str:
        try:
            pooled_ranges(self.cleaned_data["pool"])
        except ValueError as fault:
            raise forms.ValidationError(str(fault)) from None
        return str(self.cleaned_data["pool"])
