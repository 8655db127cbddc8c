"""Pages that show a list beside a form for one of its entries."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect

from weirlog.projects.models import Code, Goal, Project, Reach, Season, Site, TagLot
from weirlog.projects.roles import Role
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.records.services import request_refresh
from weirlog.setup import list_forms
from weirlog.setup.pages import chosen, refused_as_locked, setup_page
from weirlog.web.access import PageRequest, project_view, season_view


@dataclass(frozen=True)
class Listing:
    """`owner` holds the fields that every entry shares. `query` keeps the page on this list."""

    title: str
    noun: str
    purpose: str
    model: Any
    owner: dict[str, Any]
    form: type[list_forms.EntryForm]
    columns: dict[str, Callable[[Any], Any]]
    query: dict[str, str] = field(default_factory=dict)

    @property
    def retires(self) -> bool:
        """Records name these entries, so they are never deleted."""
        return hasattr(self.model, "retired")


@project_view(Role.ADMIN)
def sites(request: PageRequest, project: Project) -> HttpResponse:
    columns: dict[str, Any] = {
        "Name": str,
        "Kind": Site.get_kind_display,
        "Latitude": lambda site: site.latitude,
        "Longitude": lambda site: site.longitude,
    }
    purpose = "Weirs, traps, and the places where fish are netted or released."
    return _page(
        request, Listing("Sites", "site", purpose, Site, {"project": project}, list_forms.SiteForm, columns)
    )


@project_view(Role.ADMIN)
def reaches(request: PageRequest, project: Project) -> HttpResponse:
    columns: dict[str, Any] = {
        "Name": str,
        "Miles": lambda reach: reach.miles,
        "Design": lambda reach: reach.design,
        "Stratum": lambda reach: reach.stratum,
    }
    purpose = "Stretches of stream that are surveyed for spawners."
    return _page(
        request,
        Listing("Reaches", "reach", purpose, Reach, {"project": project}, list_forms.ReachForm, columns),
    )


@project_view(Role.ADMIN)
def codes(request: PageRequest, project: Project) -> HttpResponse:
    name = request.GET.get("list", "species")
    if name not in CODE_LISTS:
        raise Http404
    columns: dict[str, Any] = {
        "Code": lambda code: code.code,
        "Label": lambda code: code.label,
        "Agency code": lambda code: code.agency_code,
    }
    if name == "species":
        columns["Usual length (mm)"] = lambda code: "–".join(map(str, code.details.get("usual_length", ())))
    form = {"species": list_forms.SpeciesForm, "mark": list_forms.MarkForm}.get(name, list_forms.CodeForm)
    purpose = "A retired code leaves the tablets' choices, and stays on the records that have it."
    owner = {"project": project, "code_list": name}
    listing = Listing(CODE_LISTS[name], "code", purpose, Code, owner, form, columns, {"list": name})
    return _page(request, listing, code_lists=CODE_LISTS)


@season_view(Role.ADMIN)
def tag_lots(request: PageRequest, season: Season) -> HttpResponse:
    colours = season.project.code_labels("tag_colour")
    columns: dict[str, Any] = {
        "First tag": lambda lot: lot.tag(lot.first),
        "Last tag": lambda lot: lot.tag(lot.last),
        "Tags": lambda lot: f"{lot.last - lot.first + 1:,}",
        "Colour": lambda lot: colours.get(lot.colour, lot.colour),
    }
    purpose = "The tablet fills in the next number from a lot, and warns of a tag that is in none."
    return _page(
        request,
        Listing("Tag lots", "tag lot", purpose, TagLot, {"season": season}, list_forms.TagLotForm, columns),
    )


@season_view(Role.ADMIN)
def goals(request: PageRequest, season: Season) -> HttpResponse:
    species = season.project.code_labels("species")
    columns: dict[str, Any] = {
        "Species": lambda goal: species.get(goal.species, goal.species),
        "Lower bound": lambda goal: f"{goal.lower:,}",
        "Upper bound": lambda goal: goal.upper and f"{goal.upper:,}",
    }
    purpose = "The dashboard shows the run against its species' goal."
    return _page(
        request,
        Listing("Escapement goals", "goal", purpose, Goal, {"season": season}, list_forms.GoalForm, columns),
    )


def _page(request: PageRequest, listing: Listing, **context: Any) -> HttpResponse:
    here = f"{request.path}?{urlencode(listing.query)}".rstrip("?")
    if refused_as_locked(request):
        return redirect(here)
    entries = listing.model.objects.filter(**listing.owner)
    editing = chosen(entries.all(), request.GET["edit"]) if "edit" in request.GET else None
    others = [entry for entry in entries if entry != editing]
    form = listing.form(request.POST or None, editing or listing.model(**listing.owner), others)
    if request.POST.keys() & {"remove", "bring_back"} or form.is_valid():
        with transaction.atomic():
            outcome = _change(request, listing, list(entries), form)
            for season in (
                [listing.owner["season"]] if "season" in listing.owner else request.project.seasons.all()
            ):
                request_refresh(season)
        messages.success(request, f"The {listing.noun} is {outcome}.")
        return redirect(here)
    rows = [(entry, [cell(entry) for cell in listing.columns.values()]) for entry in entries]
    return setup_page(
        request, "list", listing=listing, rows=rows, form=form, editing=editing, here=here, **context
    )


def _change(request: PageRequest, listing: Listing, entries: list[Any], form: list_forms.EntryForm) -> str:
    key = request.POST.get("remove", request.POST.get("bring_back"))
    if key is None:
        form.save()
        return "saved"
    entry = chosen(entries, key)
    if not listing.retires:
        entry.delete()
        return "removed"
    entry.retired = "remove" in request.POST
    entry.save(update_fields=["retired"])
    return "retired" if entry.retired else "back in use"
