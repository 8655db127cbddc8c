"""Forms for one entry of a list: a site, a reach, a code, a tag lot or a goal."""

from typing import Any

from django import forms

from weirlog.projects.models import Code, Goal, Reach, Site, TagLot
from weirlog.setup.inputs import CountField, offer_codes, require_order

# A tablet's JavaScript holds whole numbers exactly up to 15 digits.
_LARGEST_TAG = 10**15 - 1


class EntryForm(forms.ModelForm):
    """`others` are the list's other entries."""

    def __init__(self, data: Any, instance: Any, others: list[Any]) -> None:
        super().__init__(data, instance=instance)
        self.others = others
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to the entry."""

    def unlike_others(self, name: str, remedy: str) -> str:
        value = self.cleaned_data[name]
        for other in self.others:
            if getattr(other, name).casefold() == value.casefold():
                remedy = "It is retired: bring it back." if getattr(other, "retired", False) else remedy
                raise forms.ValidationError(f"That is in the list already. {remedy}")
        return value


class PlaceForm(EntryForm):
    def clean_name(self) -> str:
        return self.unlike_others("name", "Choose another name.")


class SiteForm(PlaceForm):
    latitude = forms.FloatField(required=False, min_value=-90, max_value=90, help_text="Decimal degrees.")
    longitude = forms.FloatField(required=False, min_value=-180, max_value=180, help_text="West is negative.")

    class Meta:
        model = Site
        fields = ("name", "kind", "latitude", "longitude")


class ReachForm(PlaceForm):
    miles = forms.FloatField(label="Length in miles", required=False, min_value=0.001, max_value=5000)

    class Meta:
        model = Reach
        fields = ("name", "miles", "design", "stratum")


class CodeForm(EntryForm):
    """Fields that the model lacks are kept in the code's `details`."""

    class Meta:
        model = Code
        fields = ("code", "label", "agency_code")
        help_texts = {
            "code": "What records hold. It cannot be changed later.",
            "agency_code": "The agency's own number for it, in imports and exports.",
        }

    def prepare(self) -> None:
        self.fields["code"].disabled = self.instance.pk is not None

    def clean_code(self) -> str:
        if self.instance.pk:
            return self.instance.code
        code = self.unlike_others("code", "Choose another code.")
        if not code.isprintable() or set(code) & set(",;"):
            raise forms.ValidationError("Commas and semicolons part one code from the next. Leave them out.")
        return code

    def keep_details(self, **details: Any) -> None:
        merged = {**self.instance.details, **details}
        self.instance.details = {name: value for name, value in merged.items() if value}


class SpeciesForm(CodeForm):
    shortest = forms.IntegerField(
        label="Shortest usual adult (mm)", required=False, min_value=1, max_value=3000
    )
    longest = forms.IntegerField(
        label="Longest usual adult (mm)",
        required=False,
        min_value=1,
        max_value=3000,
        help_text="A length outside these gets a warning, and is still saved.",
    )

    def prepare(self) -> None:
        super().prepare()
        shortest, longest = self.instance.details.get("usual_length") or (None, None)
        self.initial = {**self.initial, "shortest": shortest, "longest": longest}

    def clean(self) -> None:
        lengths = [self.cleaned_data.get("shortest"), self.cleaned_data.get("longest")]
        if lengths.count(None) == 1:
            self.add_error(None, "Give both usual lengths, or neither.")
        self.keep_details(usual_length=lengths if require_order(self, "shortest", "longest") else None)


class MarkForm(CodeForm):
    kind = forms.ChoiceField(choices={"clip": "Clip or other mark", "punch": "Opercle punch"})
    side = forms.ChoiceField(
        label="Punch's side", required=False, choices={"": "", "left": "Left", "right": "Right"}
    )
    position = forms.ChoiceField(
        label="Punch's position",
        required=False,
        choices={"": "", "lower": "Lower", "centre": "Centre", "upper": "Upper"},
    )
    punches = forms.IntegerField(label="Number of punches", required=False, min_value=1, max_value=4)

    def prepare(self) -> None:
        super().prepare()
        self.initial = {**self.instance.details, **self.initial}

    def clean(self) -> None:
        kind = self.cleaned_data.get("kind")
        punch = {
            name: self.cleaned_data.get(name) if kind == "punch" else None
            for name in ("side", "position", "punches")
        }
        if kind == "punch" and not all(punch.values()):
            self.add_error(None, "The tablet draws a punch, so give its side, position and number.")
        self.keep_details(kind=kind, **punch)


class TagLotForm(EntryForm):
    first = forms.IntegerField(label="First number", min_value=0, max_value=_LARGEST_TAG)
    last = forms.IntegerField(label="Last number", min_value=0, max_value=_LARGEST_TAG)
    digits = forms.IntegerField(min_value=1, max_value=15, help_text="With 4, tag 7 reads 0007.")
    colour = forms.ChoiceField(required=False)

    class Meta:
        model = TagLot
        fields = ("prefix", "first", "last", "digits", "colour")
        help_texts = {"prefix": "Letters printed before the number, if any."}

    def prepare(self) -> None:
        offer_codes(
            self.fields["colour"], self.instance.season.project, "tag_colour", in_use=[self.instance.colour]
        )

    def clean(self) -> None:
        if not require_order(self, "first", "last"):
            return
        lot = self.cleaned_data
        for other in self.others:
            alike = (other.prefix, other.colour) == (lot.get("prefix"), lot.get("colour"))
            if alike and other.first <= lot["last"] and lot["first"] <= other.last:
                span = f"{other.tag(other.first)} to {other.tag(other.last)}"
                self.add_error(None, f"These numbers overlap the lot {span}. Check the first and last.")


class GoalForm(EntryForm):
    species = forms.ChoiceField()
    lower = CountField(label="Lower bound", min_value=1)
    upper = CountField(label="Upper bound", required=False, help_text="Blank for a lower-bound goal.")

    class Meta:
        model = Goal
        fields = ("species", "lower", "upper")

    def prepare(self) -> None:
        goal = self.instance
        offer_codes(self.fields["species"], goal.season.project, "species", in_use=[goal.species])
        self.initial = {**self.initial, "species": goal.species or goal.season.species}

    def clean_species(self) -> str:
        return self.unlike_others("species", "Edit that goal.")

    def clean(self) -> None:
        require_order(self, "lower", "upper")
