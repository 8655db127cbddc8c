"""Enter a sheet's lines one after another, each starting from the last."""

from typing import Any

from django.contrib import messages
from django.http import Http404

from weirlog.desk.paging import ROWS_A_PAGE
from weirlog.desk.tables.layout import laid_out
from weirlog.projects.models import Season
from weirlog.records.checks.marks import Schedule
from weirlog.records.checks.tags import story_findings
from weirlog.records.definitions import Form, Values, line_forms
from weirlog.records.handlings import story_of
from weirlog.records.reading import Stored, live_records, stored_records
from weirlog.reports.links import records_url
from weirlog.rules.linking import was_handled_before
from weirlog.rules.stages import Stage, stage_of
from weirlog.rules.tags import shifted
from weirlog.web.access import PageRequest
from weirlog.web.record_form import RecordForm
from weirlog.web.record_inputs import as_typed
from weirlog.web.record_text import Wording

_CARRIED = ("species", "maturity", "kind", "basis", "tag_colour", "length_type", "mark_given")
# The boxes of a fish line that are always in view. The rest are one key away.
_FISH_FIRST = {
    "tagging": (
        "species",
        "tag",
        "sex",
        "length",
        "scale_card",
        "scale_number",
        "mark_given",
        "recaptured",
        "count",
    ),
    "recovery": ("species", "sex", "length", "recaptured", "tag", "marks_seen", "fate", "count"),
    "sampling": ("species", "sex", "length", "scale_card", "scale_number", "count"),
    "trap": ("species", "length", "weight", "scale_card", "scale_number", "count"),
}


class SheetLines:
    """The lines of one form under a sheet, and the boxes for the next."""

    def __init__(self, request: PageRequest, wording: Wording, sheet: Stored) -> None:
        self._request, self._wording, self._sheet = request, wording, sheet
        self.forms = line_forms(sheet.form)
        self._lines = {
            form.name: live_records(wording.season, form.name).filter(
                date=sheet.values["date"], **{sheet.form.name: sheet.id}
            )
            for form in self.forms
        }
        self._counts = {name: lines.count() for name, lines in self._lines.items()}
        fullest = max(self.forms, key=lambda form: self._counts[form.name])
        slug = request.GET.get("lines", fullest.slug)
        chosen = [form for form in self.forms if form.slug == slug]
        if not chosen:
            raise Http404
        self.form = chosen[0]
        latest = self._lines[self.form.name].reverse()[:ROWS_A_PAGE]
        self._latest = list(stored_records(self.form, latest))
        self.entry = self._entry()

    def save(self) -> bool:
        """Store the line that was sent, and say what looks wrong with its tag."""
        line = self.entry.save(self._request.user)
        if line:
            saved = "Already saved" if self.entry.was_already_saved else "Saved"
            messages.success(self._request, f"{saved}: {self._wording.title(line)}.")
            season = self._wording.season
            story = story_of(season, line.id) if line.form.name == "fish" else None
            for finding in story_findings(story, Schedule(season)) if story else ():
                if line.id in finding.record_ids:
                    messages.warning(self._request, finding.message)
        return line is not None

    def context(self) -> dict[str, Any]:
        season, form, entry = self._wording.season, self.form, self.entry
        first = _FISH_FIRST[_fish_purpose(season, self._sheet)] if form.name == "fish" else entry.names
        more = [entry[name] for name in entry.names if name not in first]
        # One fish is mostly of the same species as the last, but the lines of a tally differ in just that.
        focus = next(iter(entry.errors), first[1] if form.name == "fish" else first[0])
        if focus in entry.fields and (entry.errors or "entry" in self._request.GET):
            entry.fields[focus].widget.attrs["autofocus"] = True
        return {
            "form": form,
            "tabs": [(each, self._counts[each.name]) for each in self.forms],
            "layout": laid_out(self._wording, form, self._latest, with_sheets=False),
            "left_out": self._counts[form.name] - len(self._latest),
            "table_url": records_url(season, form.name, **{self._sheet.form.name: self._sheet.id}),
            "entry": entry,
            "first": [entry[name] for name in first],
            "more": more,
            "more_is_wrong": any(box.errors for box in more),
            "more_filled": [box.label for box in more if _is_set(form, box.name, box.value())],
        }

    def _entry(self) -> RecordForm:
        season, form, sheet = self._wording.season, self.form, self._sheet
        initial: Values = {"species": season.species}
        if form.name == "fish":
            initial["length_type"] = None if sheet.form.name == "trap_check" else season.length_type
            if sheet.values.get("gear") == "carcass":
                initial["fate"] = "carcass"
            if _fish_purpose(season, sheet) == "tagging":
                initial["mark_given"] = next(iter(Schedule(season).marks_on(sheet.values["date"])), None)
        if self._latest:
            initial |= _carried_over(season, self._latest)
        posted = self._request.POST if self._request.POST.get("action") == "add" else None
        names = [name for name in form.by_name if name not in form.parents]
        fixed = {sheet.form.name: sheet.id}
        return RecordForm(
            season, form, posted, names=names, initial=initial, fixed=fixed, wording=self._wording
        )


def _carried_over(season: Season, latest: list[Stored]) -> Values:
    """What the next line most likely shares with the last, with the next tag and place on the card."""
    # A recapture's tag and marks say nothing of those that the next fish is given.
    last = next((line for line in latest if not was_handled_before(line.values)), None)
    if last is None:
        return {"species": latest[0].values["species"]}
    values = last.values
    carried = {name: values[name] for name in _CARRIED if name in values}
    if last.form.name != "fish":
        return carried
    if stage_of(values["maturity"]) != Stage.ADULT and not values["trap_check"]:
        # Jacks, kelts and parr come singly, and a fish wrongly taken for one would drop out of the estimate.
        del carried["maturity"]
    carried["tag"] = shifted(values["tag"] or "", 1)
    if values["scale_card"] and values["scale_number"]:
        full = values["scale_number"] >= season.scales_per_card
        card = shifted(values["scale_card"], 1) if full else values["scale_card"]
        carried |= {
            "scale_card": card,
            "scale_number": (1 if full else values["scale_number"] + 1) if card else None,
        }
    return carried


def _fish_purpose(season: Season, sheet: Stored) -> str:
    if sheet.form.name == "weir_day":
        return "tagging" if season.tags_at_weir else "sampling"
    if sheet.form.name == "trap_check":
        return "trap"
    return "recovery" if sheet.values["stage"] == "recovery" else "tagging"


def _is_set(form: Form, name: str, text: Any) -> bool:
    return bool(text) and text != as_typed(form.defaults[name])
