"""The settings of the smolt-adult analysis."""

from django import forms

from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import integer


class SmoltAdultOptions(OptionsForm):
    years_at_sea = integer(
        "Years until the adults return",
        1,
        within=(1, 6),
        help_text="All adults sampled in that year are taken to have left as this season's smolts.",
    )
    marked = forms.IntegerField(
        label="Smolts clipped", required=False, min_value=1, help_text="Blank adds up the trap checks."
    )
    survival = forms.FloatField(
        label="Short-term survival (%)",
        required=False,
        min_value=1,
        max_value=100,
        help_text="Blank takes it from the retention checks.",
    )
