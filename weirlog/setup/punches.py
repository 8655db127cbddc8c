"""The punch schedule. Its periods are records, so each change to it has a history."""

import datetime
import itertools
from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records
from weirlog.records.services import Author, writing
from weirlog.setup.inputs import DayField, require_order, require_season_year
from weirlog.setup.pages import chosen, refused_as_locked, setup_page
from weirlog.web.access import PageRequest, season_view
from weirlog.web.record_form import RecordForm

PERIOD = FORMS["punch_period"]
_DAY = datetime.timedelta(days=1)
_SATURDAY = 5


class RotationForm(forms.Form):
    first_day = DayField()
    last_day = DayField()
    marks = forms.CharField(
        label="Marks, in order",
        max_length=500,
        help_text="Codes, with commas between them. They come round again when they run out.",
    )
    days = forms.IntegerField(label="Days to a mark", initial=7, min_value=1, max_value=120)
    statistical_weeks = forms.BooleanField(
        label="Change marks on Sundays, as statistical weeks do", required=False
    )
    replace = forms.BooleanField(label="Replace the periods that this overlaps", required=False)

    def __init__(self, season: Season, data: Any) -> None:
        self.season = season
        self.codes = list(season.project.codes.filter(code_list="mark", retired=False))
        single_punches = ", ".join(code.code for code in self.codes if code.details.get("punches") == 1)
        initial = {"first_day": season.start_date, "last_day": season.end_date, "marks": single_punches}
        super().__init__(data, initial=initial, auto_id="rotation_%s")

    def clean_marks(self) -> list[str]:
        known = {code.code.casefold(): code.code for code in self.codes}
        typed = [mark.strip() for mark in self.cleaned_data["marks"].strip(", ").split(",")]
        for mark in typed:
            if mark.casefold() not in known:
                raise forms.ValidationError(
                    f"“{mark}” is not a mark's code. Use: {', '.join(known.values())}."
                )
        return [known[mark.casefold()] for mark in typed]

    def clean(self) -> None:
        asked = self.cleaned_data
        require_season_year(self, self.season.year, "first_day", "last_day")
        if asked["statistical_weeks"] and asked.get("days", 7) % 7:
            self.add_error("days", "Marks that change on Sundays last whole weeks. Use 7, 14 and so on.")
        if require_order(self, "first_day", "last_day") and not asked["replace"] and self.overlapped():
            self.add_error(
                None, "The schedule has periods in these dates. Tick “Replace”, or change the dates."
            )

    def overlapped(self) -> list[Any]:
        first, last = self.cleaned_data["first_day"], self.cleaned_data["last_day"]
        return list(live_records(self.season, PERIOD.name).filter(date__lte=last, end_date__gte=first))

    def periods(self) -> Iterator[dict[str, str]]:
        asked = self.cleaned_data
        start, marks = asked["first_day"], itertools.cycle(asked["marks"])
        while start <= asked["last_day"]:
            end = start + (asked["days"] - 1) * _DAY
            if asked["statistical_weeks"]:
                end -= (end.weekday() - _SATURDAY) % 7 * _DAY
            yield {"date": str(start), "end_date": str(min(end, asked["last_day"])), "mark": next(marks)}
            start = end + _DAY


@season_view(Role.ADMIN)
def punch_schedule(request: PageRequest, season: Season) -> HttpResponse:
    if refused_as_locked(request):
        return redirect(request.path)
    posted, periods = request.POST, list(live_records(season, PERIOD.name))
    rotation = RotationForm(season, posted if "rotate" in posted else None)
    single = RecordForm(
        season, PERIOD, posted if "add" in posted else None, names=("date", "end_date", "mark")
    )
    if rotation.is_valid():
        _lay_out(rotation, Author(request.user, "desk", "A rotation was laid out."))
    elif "remove" in posted:
        with writing(season, Author(request.user, "desk", "Taken off the schedule.")) as writer:
            writer.void(PERIOD.name, str(chosen(periods, posted["remove"]).id))
    elif not single.save(request.user):
        rows = _rows(season, periods)
        return setup_page(request, "punches", rows=rows, rotation=rotation, single=single, slug=PERIOD.slug)
    messages.success(request, "The schedule is saved. Tablets get it when they next sync.")
    return redirect(request.path)


def _lay_out(rotation: RotationForm, author: Author) -> None:
    """Fish already carry the marks of the days on either side, so those days keep them."""
    first, last = rotation.cleaned_data["first_day"], rotation.cleaned_data["last_day"]
    with writing(rotation.season, author) as writer:
        for old in rotation.overlapped():
            writer.void(PERIOD.name, str(old.id))
            for start, end in ((old.date, first - _DAY), (last + _DAY, old.end_date)):
                if start <= end:
                    writer.create(PERIOD.name, {"date": str(start), "end_date": str(end), "mark": old.mark})
        for values in rotation.periods():
            writer.create(PERIOD.name, values)


def _rows(season: Season, periods: list[Any]) -> list[dict[str, Any]]:
    labels, today = season.project.code_labels("mark"), season.today()
    return [
        {
            "period": period,
            "label": labels.get(period.mark, ""),
            "is_today": period.date <= today <= period.end_date,
            "gap": (period.date - before.end_date).days - 1 if before else 0,
        }
        for before, period in itertools.pairwise([None, *periods])
        if period
    ]
