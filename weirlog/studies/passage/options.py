"""The settings of the passage analysis."""

from typing import Any

from django import forms

from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import choice, integer, switch, weir_choices


class PassageOptions(OptionsForm):
    site = forms.ChoiceField(label="Weir", required=False, initial="")
    fill = choice(
        "Missed days",
        {
            "interpolate": "Fill along a line (ADF&G's rule)",
            "curve": "Fill long gaps and the tails from a fitted curve",
            "none": "Leave unfilled",
        },
        "The curve's tails reach to the season's first and last dates.",
    )
    stage = choice(
        "The run is",
        {"auto": "As the season's dates imply", "under_way": "Under way", "over": "Over"},
        "A run under way is projected. One that is over has its timing.",
    )
    years_compared = integer("Earlier years used", 20, within=(0, 100))
    leave_out_jacks = switch("Leave out jacks")
    net_of_downstream = switch("Subtract fish passed down", "Kelts never are.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        site: Any = self.fields["site"]
        site.choices = lambda: [("", "The one with most fish"), *weir_choices(self.season)]
