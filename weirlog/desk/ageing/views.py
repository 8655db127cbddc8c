"""The list of scale cards, and the page on which one is read."""

import contextlib
from collections import Counter
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect, render

from weirlog.desk.ageing.cards import Card, Scale, agreement, card_order, cards_of
from weirlog.desk.ageing.readings import parse_reading, record_reading
from weirlog.desk.lookup import Shown
from weirlog.desk.paging import page_of
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS, Values
from weirlog.records.errors import RecordError
from weirlog.records.services import Author, writing
from weirlog.reports.links import record_url
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_text import Wording


@season_view(Role.CREW)
def cards_page(request: PageRequest, season: Season) -> HttpResponseBase:
    cards = cards_of(season, request.user.username)
    to_do = [card for card in cards if card.needs_work]
    alike, both_aged = agreement(cards)
    context = {
        "has_cards": bool(cards),
        "page": page_of(request, [*to_do, *(card for card in cards if not card.needs_work)]),
        "next_card": to_do[0] if to_do else None,
        "states": dict(Counter(scale.state for card in cards for scale in card.scales)),
        "both_aged": both_aged,
        "agreement": alike / both_aged if both_aged else None,
    }
    return render(request, "desk/cards.html", context)


@season_view(Role.CREW)
def card_page(request: PageRequest, season: Season) -> HttpResponseBase:
    name, wording = request.GET.get("name", ""), Wording(season)
    found = [] if "\x00" in name else cards_of(season, request.user.username, name)
    if not found:
        raise Http404
    card, faults = found[0], {}
    if request.method == "POST":
        faults = _save(request, wording, card)
        if not faults:
            return _onwards(request, season, card)
    rows = [_row(request, wording, scale, faults.get(scale.number, "")) for scale in card.scales]
    wanted = [row for row in rows if row["fault"]] or [
        r for r in rows if r["scale"].state in ("to_read", "differs")
    ]
    context = {
        "card": card,
        "rows": rows,
        "focus": wanted[0]["scale"].number if wanted else None,
        "faults": bool(faults),
        "errors": [code for code in wording.codes["age_error"].values() if not code.retired],
    }
    return render(request, "desk/card.html", context)


def _row(request: PageRequest, wording: Wording, scale: Scale, fault: str) -> dict[str, Any]:
    def named(fish: Values) -> Shown:
        fields = (FORMS["fish"].by_name[name] for name in ("species", "sex", "length"))
        words = ", ".join(filter(None, (wording.text(f, fish[f.name], unit=True) for f in fields)))
        return Shown(words, record_url(wording.season, "fish", fish["id"]))

    box = f"{scale.box}-{scale.number}"
    return {
        "scale": scale,
        "box": box,
        "typed": request.POST.get(box, scale.box_text),
        "was": request.POST.get(f"was-{box}", scale.box_text),
        "fault": fault,
        "fish": [named(fish) for fish in scale.fish],
    }


def _save(request: PageRequest, wording: Wording, card: Card) -> dict[int, str]:
    """Store the boxes that were changed. If any is at fault nothing is stored, and the faults come back."""
    faults: dict[int, str] = {}
    species = wording.codes["species"]
    salmon = {name for name, code in species.items() if "usual_length" in code.details}
    author = Author(request.user, "desk", f"Scale card {card.name}")
    with contextlib.suppress(_NotSavedError), writing(wording.season, author) as writer:
        for scale in card.scales:
            place = {"scale_card": card.name, "scale_number": scale.number}
            try:
                for kind in ("reading", "joint"):
                    box = f"{kind}-{scale.number}"
                    if box in request.POST and request.POST[box] != request.POST.get(f"was-{box}", ""):
                        is_salmon = any(fish["species"] in salmon for fish in scale.fish)
                        reading = parse_reading(str(request.POST[box]), is_salmon=is_salmon)
                        record_reading(writer, place, reading, joint=kind == "joint")
            except RecordError as error:
                faults[scale.number] = error.message
        if faults:
            raise _NotSavedError
    return faults


class _NotSavedError(Exception):
    """Undoes the rest of a card."""


def _onwards(request: PageRequest, season: Season, saved: Card) -> HttpResponseBase:
    """To this card's joint readings if the reader has just caused some, and else to the next card to read."""
    cards = cards_of(season, request.user.username)
    now = next(card for card in cards if card.name == saved.name)
    newly_differ = now.states.get("differs", 0) > saved.states.get("differs", 0)
    messages.success(request, f"Card {saved.name} is saved.")
    if newly_differ:
        messages.warning(
            request, "Some readings differ. Look at them with the other reader, and give a joint reading."
        )
        return redirect(request.get_full_path())
    for card in cards:
        if card.needs_work and card_order(card.name) > card_order(saved.name):
            return redirect(f"{request.path}?{urlencode({'name': card.name})}")
    return redirect("ageing", season.project.slug, season.year)
