"""The biologist's settings."""

from django import forms

from weirlog.analysis.kind import OptionsForm


class CompositionOptions(OptionsForm):
    source = forms.ChoiceField(
        label="Samples",
        initial="auto",
        choices={
            "auto": "As the study calls for",
            "weir": "Weir samples, weighted by passage",
            "pooled": "All samples, pooled",
            "summaries": "Season summaries",
        },
        help_text="A mark–recapture study uses the event that its selectivity tests allow, by its "
        "own settings.",
    )
    least_per_period = forms.IntegerField(
        label="Fewest fish a period",
        initial=40,
        min_value=1,
        max_value=100_000,
        help_text="At a weir, weeks are joined until each period has this many aged.",
    )
    finite_population = forms.BooleanField(label="Finite-population correction", required=False, initial=True)
