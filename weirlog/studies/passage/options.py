"""The settings of the passage analysis."""

from typing import Any

from django import forms

from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import weir_choices


class PassageOptions(OptionsForm):
    site = forms.ChoiceField(label="Weir", required=False, initial="")
    fill = forms.ChoiceField(
        label="Missed days",
        initial="interpolate",
        choices={
            "interpolate": "Fill along a line (ADF&G's rule)",
            "curve": "Fill long gaps and the tails from a fitted curve",
            "none": "Leave unfilled",
        },
        help_text="The curve's tails reach to the season's first and last dates.",
    )
    stage = forms.ChoiceField(
        label="The run is",
        initial="auto",
        choices={"auto": "As the season's dates imply", "under_way": "Under way", "over": "Over"},
        help_text="A run under way is projected. One that is over has its timing.",
    )
    years_compared = forms.IntegerField(label="Earlier years used", initial=20, min_value=0, max_value=100)
    leave_out_jacks = forms.BooleanField(label="Leave out jacks", required=False, initial=False)
    net_of_downstream = forms.BooleanField(
        label="Subtract fish passed down", required=False, initial=False, help_text="Kelts never are."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        site: Any = self.fields["site"]
        site.choices = lambda: [("", "The one with most fish"), *weir_choices(self.season)]
