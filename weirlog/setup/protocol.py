"""A season's protocol: what the tablets ask for, and what the analyses aim at."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import ProtectedError
from django.http import HttpResponse
from django.shortcuts import redirect

from weirlog.jobs.models import Job
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.models import Ledger
from weirlog.records.services import refresh_key, request_refresh
from weirlog.setup.inputs import (
    CountField,
    DayField,
    PercentField,
    UnmarkedFishField,
    offer_codes,
    require_order,
    require_season_year,
)
from weirlog.setup.pages import refused_as_locked, setup_page
from weirlog.web.access import PageRequest, season_view

_GROUPS = {
    "Study": ("kind", "species", "length_type", "start_date", "end_date", "cutover_hour", "counted_species"),
    "Sampling": (
        "scale_goal",
        "scales_per_card",
        "broodstock_limit",
        "tags_at_weir",
        "unmarked_get_mark",
        "head_tag_on_adipose_clip",
    ),
    "Results": ("precision_goal", "precision_confidence", "notes"),
}


class ProtocolForm(forms.ModelForm):
    kind = forms.ChoiceField(label="Template", choices=Season.Kind.choices)
    species = forms.ChoiceField(label="Study species")
    length_type = forms.ChoiceField(label="How length is measured")
    counted_species = forms.MultipleChoiceField(
        label="Species on the tablet's counters", required=False, widget=forms.CheckboxSelectMultiple
    )
    start_date = DayField(label="First day", required=False)
    end_date = DayField(label="Last day", required=False)
    scale_goal = CountField(label="Scale-sample goal", required=False, help_text="Fish, over the season.")
    broodstock_limit = CountField(required=False, help_text="The tablet warns when it is reached.")
    scales_per_card = forms.IntegerField(label="Fish on a scale card", min_value=1, max_value=100)
    precision_goal = PercentField(
        label="Precision goal (± %)",
        required=False,
        min_value=1,
        max_value=100,
        help_text="The interval's half-width, as a share of the estimate.",
    )
    precision_confidence = PercentField(label="At a confidence of (%)", min_value=50, max_value=99.9)
    unmarked_get_mark = UnmarkedFishField()

    class Meta:
        model = Season
        fields = tuple(name for names in _GROUPS.values() for name in names)
        help_texts = {"tags_at_weir": "A weir day's fish then get tags and punches, and are event 1."}
        widgets = {"notes": forms.Textarea({"rows": 3}), "cutover_hour": forms.NumberInput({"max": 23})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        season, fields = self.instance, self.fields
        offer_codes(fields["species"], season.project, "species", in_use=[season.species])
        offer_codes(fields["counted_species"], season.project, "species", in_use=season.counted_species)
        offer_codes(fields["length_type"], season.project, "length_type", in_use=[season.length_type])

    def clean(self) -> None:
        cleaned = self.cleaned_data
        require_season_year(self, self.instance.year, "start_date", "end_date")
        require_order(self, "start_date", "end_date")
        if "species" in cleaned:
            cleaned["counted_species"] = list(
                dict.fromkeys([cleaned["species"], *cleaned.get("counted_species", [])])
            )

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in _GROUPS.items()]


@season_view(Role.ADMIN)
def protocol(request: PageRequest, season: Season) -> HttpResponse:
    if refused_as_locked(request):
        return redirect(request.path)
    if "delete" in request.POST:
        return _delete_unused(request, season)
    form = ProtocolForm(request.POST or None, instance=Season.objects.get(id=season.id))
    if not form.is_valid():
        return setup_page(request, "protocol", form=form, unused=not Ledger.revision_of(season))
    with transaction.atomic():
        # Only these fields, so that a lock set meanwhile stays.
        form.instance.save(update_fields=list(form.fields))
        request_refresh(season)
    messages.success(request, "The protocol is saved. Tablets get it when they next sync.")
    return redirect(request.path)


def _delete_unused(request: PageRequest, season: Season) -> HttpResponse:
    try:
        with transaction.atomic():
            Job.objects.filter(key=refresh_key(season)).delete()
            season.delete()
    except ProtectedError:
        messages.error(request, "This season has records, and they are never erased. Lock it instead.")
        return redirect(request.path)
    messages.success(request, f"The empty {season.year} season is deleted.")
    return redirect("setup-project", request.project.slug)
