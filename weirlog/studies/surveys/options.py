"""The settings of a surveys analysis."""

from typing import Any

from django import forms
from django.utils.text import capfirst

from estimation.surveys.indices import INDEX_NAMES
from weirlog.analysis.kind import OptionsForm
from weirlog.analysis.option_fields import choice, switch
from weirlog.projects.models import Season


def _optional(label: str, help_text: str = "", *, most: float = 366) -> forms.FloatField:
    return forms.FloatField(label=label, required=False, min_value=0.001, max_value=most, help_text=help_text)


class Options(OptionsForm):
    index = choice(
        "Index to expand",
        {"": "The peak count, or else the steadiest", **{n: capfirst(n) for n in INDEX_NAMES}},
    )
    include_dead = switch("The peak count includes dead fish", on=True)
    stream_life = _optional("Stream life (days)", "With it, there is an area under the curve.")
    stream_life_se = _optional("SE of stream life")
    efficiency = forms.FloatField(
        label="Observer efficiency",
        initial=1,
        min_value=0.01,
        max_value=1,
        help_text="The share of fish seen.",
    )
    efficiency_se = _optional("SE of observer efficiency", most=1)
    count_cv = _optional(
        "CV of a live count", "Such as 0.2. If blank, it comes from reaches counted twice in a day.", most=1
    )
    redd_life = _optional("Redd life (days)", "How long a redd can be seen.")
    left_out = forms.MultipleChoiceField(
        label="Years left out of the mean factor",
        initial=[],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, season=season, **kwargs)
        field: Any = self.fields["left_out"]
        field.choices = lambda: [(str(s.year), s.year) for s in season.project.seasons.order_by("year")]
