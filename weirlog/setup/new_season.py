"""Start a season from a template, or as an earlier season was set up."""

import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.html import format_html

from weirlog.accounts.models import User
from weirlog.projects.models import Project, Season, Site
from weirlog.projects.roles import Role
from weirlog.projects.services import create_season
from weirlog.records.reading import live_records
from weirlog.records.services import Author, request_refresh, writing
from weirlog.setup.inputs import UnmarkedFishField, offer_codes
from weirlog.web.access import PageRequest, project_view

Kind = Season.Kind
_PURPOSES = {
    Kind.WEIR: "Daily counts and sampled fish: escapement, run timing, age and sex.",
    Kind.TWO_EVENT: "Mark fish, then inspect for marks: a Petersen or Darroch estimate.",
    Kind.OPEN_POPULATION: "Repeated captures as fish arrive and die: Jolly-Seber.",
    Kind.SMOLT_TRAP: "Trap checks and efficiency releases: smolt abundance.",
    Kind.SURVEYS: "Live fish, carcasses and redds by reach: peak counts and area under the curve.",
}
_FIRST_SITES = {Kind.WEIR: ("Weir", Site.Kind.WEIR), Kind.SMOLT_TRAP: ("Trap", Site.Kind.TRAP)}
_WITH_WEIR = (Kind.WEIR, Kind.TWO_EVENT)
_COPIED = (
    *("length_type", "cutover_hour", "head_tag_on_adipose_clip", "scale_goal"),
    *("scales_per_card", "broodstock_limit", "precision_goal", "precision_confidence"),
)


class NewSeasonForm(forms.Form):
    kind = forms.ChoiceField(
        label="Template",
        choices={
            kind: format_html("<b>{}</b><small>{}</small>", kind.label, use)
            for kind, use in _PURPOSES.items()
        },
        widget=forms.RadioSelect,
    )
    year = forms.IntegerField(min_value=1850, max_value=2200)
    species = forms.ChoiceField(label="Study species", help_text="Others can be counted beside it.")
    place = forms.CharField(
        label="New site or reach",
        required=False,
        max_length=200,
        help_text="Where the crew works. Leave it blank to keep to those that the project has.",
    )
    tags_at_weir = forms.BooleanField(
        label="Fish are tagged at a weir",
        required=False,
        help_text="For a weir or a two-event study. The site named here is then the weir.",
    )
    unmarked_get_mark = UnmarkedFishField()
    earlier = forms.ModelChoiceField(
        Season.objects.none(),
        label="Copy the set-up of",
        required=False,
        empty_label="No other season",
        help_text="Its protocol, dates, goals and punch schedule, but no tag lots.",
    )

    def __init__(self, project: Project, data: Any) -> None:
        self.project = project
        initial: dict[str, Any] = {"year": timezone.now().year, "kind": Kind.WEIR}
        if last := project.seasons.first():
            year = max(initial["year"], last.year + 1)
            initial = {"year": year, "kind": last.kind, "species": last.species, "earlier": last}
            initial["tags_at_weir"] = last.tags_at_weir and last.kind in _WITH_WEIR
            initial["unmarked_get_mark"] = last.unmarked_get_mark
        super().__init__(data, initial=initial)
        offer_codes(self.fields["species"], project, "species")
        earlier: Any = self.fields["earlier"]
        earlier.queryset = project.seasons.all()
        earlier.label_from_instance = lambda season: f"{season.year} · {season.get_kind_display()}"
        if last is None:
            del self.fields["earlier"]

    def clean_year(self) -> int:
        year = self.cleaned_data["year"]
        if self.project.seasons.filter(year=year).exists():
            raise forms.ValidationError(
                f"There is a {year} season already, and it can take records of every kind. "
                "Use it, or choose another year."
            )
        return year

    def clean_tags_at_weir(self) -> bool:
        # The page hides the box for other templates, where it may still hold last season's tick.
        return self.cleaned_data["tags_at_weir"] and self.cleaned_data.get("kind") in _WITH_WEIR

    def clean_unmarked_get_mark(self) -> bool | None:
        return self.cleaned_data["unmarked_get_mark"] if self.cleaned_data.get("kind") in _WITH_WEIR else None


@project_view(Role.ADMIN)
def new_season(request: PageRequest, project: Project) -> HttpResponse:
    form = NewSeasonForm(project, request.POST or None)
    if not form.is_valid():
        return render(request, "setup/new_season.html", {"form": form})
    asked = form.cleaned_data
    with transaction.atomic():
        protocol = {name: asked[name] for name in ("tags_at_weir", "unmarked_get_mark")}
        season = create_season(project, asked["year"], asked["kind"], asked["species"], **protocol)
        earlier = asked.get("earlier")
        if earlier and (earlier.kind == Kind.SMOLT_TRAP) == (season.kind == Kind.SMOLT_TRAP):
            _copy_setup(earlier, season, request.user)
        elif earlier:
            messages.warning(
                request,
                f"Nothing was copied from {earlier.year}, since smolts and adults differ in dates, lengths "
                "and goals.",
            )
        _provide_place(season, asked["place"])
        request_refresh(season)
    messages.success(
        request, f"The {season.year} season is ready for tablets. Check its protocol, and invite the crew."
    )
    return redirect("setup-season", project.slug, season.year)


def _provide_place(season: Season, name: str) -> None:
    """A tablet cannot open a day's sheet without a site, or a survey without a reach."""
    places: Any
    kind = Kind.WEIR if season.tags_at_weir else Kind(season.kind)
    if kind == Kind.SURVEYS:
        places, plain_name, details = season.project.reaches, "Survey reach", {}
    else:
        plain_name, site_kind = _FIRST_SITES.get(kind, ("Study area", Site.Kind.OTHER))
        places, details = season.project.sites, {"kind": site_kind}
    suitable = places.filter(retired=False, **(details if kind in _FIRST_SITES else {}))
    if name or not suitable.exists():
        name = name or plain_name
        if not places.filter(name__iexact=name).update(retired=False):
            places.create(name=name, **details)


def _copy_setup(earlier: Season, season: Season, user: User) -> None:
    def moved(day: datetime.date) -> datetime.date:
        # Going by 1 March carries a leap day into a year that has none.
        year = day.year + season.year - earlier.year
        if (day.month, day.day) == (2, 29):
            return datetime.date(year, 3, 1) - datetime.timedelta(days=1)
        return day.replace(year=year)

    for name in _COPIED:
        # What another template had no use for is left as this one has it.
        if (value := getattr(earlier, name)) is not None or earlier.kind == season.kind:
            setattr(season, name, value)
    season.counted_species = list(dict.fromkeys([season.species, *earlier.counted_species]))
    season.start_date = earlier.start_date and moved(earlier.start_date)
    season.end_date = earlier.end_date and moved(earlier.end_date)
    season.save()
    for goal in earlier.goals.values("species", "lower", "upper"):
        season.goals.create(**goal)
    if periods := list(live_records(earlier, "punch_period")):
        # One shift for all, so that the periods still meet end to end.
        shift = moved(periods[0].date) - periods[0].date
        with writing(season, Author(user, "desk", f"Copied from {earlier.year}.")) as writer:
            for period in periods:
                days = {"date": str(period.date + shift), "end_date": str(period.end_date + shift)}
                writer.create("punch_period", {**days, "mark": period.mark})
