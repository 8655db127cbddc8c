"""The biologist's settings: each choice that the analysis makes can be overridden."""

from typing import Any

from django import forms

from estimation import CountingRules, LengthConversion
from estimation.experiment.models import MODEL_LABELS
from weirlog.analysis.kind import Json, OptionsForm
from weirlog.analysis.option_fields import (
    ListField,
    alpha_field,
    choice,
    integer,
    stages_field,
    switch,
    weir_choices,
)
from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.studies.two_event.weir_recoveries import EVERY_WEIR

FATE_PREFIX = "fate_"
# A fish that was never heard again is taken to have left, as in Clark, Reed and Tracy (2006).
_USUAL_FATES = {"stayed": "stayed"} | dict.fromkeys(("left", "harvested", "died", "never_located"), "left")
_GROWTH = "growth"


def _pooling(label: str) -> ListField:
    help_text = "A group for each stratum, as in 1, 1, 2, 2. Blank pools as the table needs."
    return ListField(forms.CharField(max_length=20), label=label, help_text=help_text)


class TwoEventOptions(OptionsForm):
    model = choice("Model", {"recommended": "As recommended", **MODEL_LABELS})
    covariates = choice(
        "Huggins: capture depends on",
        {
            "": "Length",
            "length,length-squared": "Length, with a peak",
            "sex": "Sex",
            "sex,length": "Sex and length",
            "sex,length,length-squared": "Sex, and length with a peak",
            "none": "Nothing",
        },
    )
    keep_pooled_within = forms.FloatField(
        label="Keep the pooled estimate within (%)",
        required=False,
        min_value=0,
        max_value=100,
        help_text="Of the stratified one. Blank always follows the tests.",
    )
    protocol = choice(
        "Selectivity protocol",
        {"three-test": "Three tests, with rules A to D", "two-test": "Two tests (older)"},
    )
    alpha = alpha_field("Alpha for selectivity", 0.10)
    consistency_alpha = alpha_field("Alpha for consistency", 0.05)
    length_breaks = ListField(
        forms.FloatField(min_value=1, max_value=9999),
        label="Length breaks (mm)",
        help_text="Each starts a stratum, as in 800, 1000. Blank searches for them.",
    )
    min_recaptures = integer("Fewest recaptures in a length stratum", 7, within=(1, 10_000))
    release_strata = choice(
        "Release strata",
        {
            "auto": "By mark or week, as suits",
            "mark": "By secondary mark",
            "week": "By week",
            "day": "By day",
        },
    )
    recovery_strata = choice("Recovery strata", {"week": "By week", "day": "By day"}, "Place is tested too.")
    pool_rows = _pooling("Darroch: pool release strata")
    pool_columns = _pooling("Darroch: pool recovery strata")
    composition_events = choice(
        "Composition from",
        {"auto": "As the case allows", "1": "Event 1", "2": "Event 2", "12": "Both events"},
    )
    sex_from_event = choice(
        "Where the sexes disagree", {"": "Event 2's reading leads", "1": "Event 1's reading leads"}
    )
    first_event = choice(
        "Event 1 is",
        {"auto": "As the season is set up", "marking": "Marking events", "weir": "The weir", "both": "Both"},
    )
    recovery_weir = forms.ChoiceField(
        label="Weir in event 2", required=False, initial="", help_text="For fish that were marked below it."
    )
    require_mark = choice(
        "Event-1 fish with no tag or mark",
        {"auto": "Leave out if most have one", "yes": "Leave out", "no": "Count as marked"},
    )
    stages = stages_field()
    min_length = forms.FloatField(
        label="Leave out fish under (mm)", required=False, min_value=0, max_value=9999, help_text="For jacks."
    )
    mortality_days = forms.IntegerField(
        label="Censor deaths within (days)",
        required=False,
        initial=3,
        min_value=0,
        max_value=365,
        help_text="Of tagging. Blank censors none.",
    )
    conversions = forms.CharField(
        label="Length conversions",
        required=False,
        initial="",
        max_length=1000,
        help_text="Type, sex if any, intercept and slope: MEPS M 29 1.23; MEPS F 340 0.77. The type “growth” "
        "corrects event 2. Blank fits lines to the recaptures.",
    )
    other_removals = integer(
        "Other removals",
        0,
        within=(0, 10**9),
        help_text="Such as harvest upstream. Recorded broodstock and sacrificed fish come off already.",
    )
    standard_error = choice("Standard error", {"formula": "By formula", "bootstrap": "By bootstrap"})
    replicates = integer("Bootstrap replicates", 10_000, within=(100, 1_000_000))
    drop_no_recapture = switch("Drop replicates with no recapture")
    leave_out_jacks = switch("Leave out fish called jacks")
    require_opercula = switch("Carcasses need intact opercula", on=True)
    tallies_inspected = switch("Fish tallied at event 2's weir were seen to be unmarked")
    keep_opportunistic = switch("Keep opportunistic samples")
    keep_duplicate_tags = switch("A tag number given twice is two fish")
    correct_growth = switch("Correct lengths for growth, even with no sign of it")
    keep_lengths = switch("Leave lengths as measured, even if they shift")

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, season=season, **kwargs)
        weir: Any = self.fields["recovery_weir"]
        weir.choices = lambda: [("", "None"), (EVERY_WEIR, "Every weir"), *weir_choices(season)]
        if not live_records(season, "radio_tag").exists():
            return
        self.fields["radio_correction"] = switch("Correct the marks by radio-tag fates", on=True)
        self.fields["radio_period_ends"] = ListField(
            forms.DateField(),
            label="Radio-tag periods end on",
            help_text="As in 2003-09-09, 2003-09-22. Each period's tags speak for its own marks.",
        )
        for code, label in season.project.code_labels("radio_fate").items():
            field = choice(f"Fate: {label}", {"stayed": "Stayed", "left": "Left", "censored": "Censored"})
            field.initial = _USUAL_FATES.get(code, "censored")
            self.fields[FATE_PREFIX + code] = field

    def clean_conversions(self) -> str:
        known = {*self.season.project.code_labels("length_type"), ""}
        for conversion in _conversions(self.cleaned_data["conversions"]):
            if conversion.length_type not in known:
                types = ", ".join([*sorted(known - {""}), _GROWTH])
                raise forms.ValidationError(f"“{conversion.length_type}” is no length type. Use: {types}.")
        return self.cleaned_data["conversions"]


def engine_options(options: Json, inputs: Json) -> dict[str, Any]:
    """The settings and the season's set-up as arguments of `estimation.two_event`. Old runs lack some."""
    covariates = options.get("covariates") or "length"
    as_they_are = ["protocol", "alpha", "consistency_alpha", "min_recaptures", "release_strata"]
    as_they_are += ["recovery_strata", "replicates", "drop_no_recapture"]
    rules = ("min_length", "leave_out_jacks", "mortality_days", "keep_duplicate_tags", "keep_opportunistic")
    within, events = options["keep_pooled_within"], options["composition_events"]
    return {
        **{name: options[name] for name in as_they_are},
        **{name: options[name] or None for name in ("length_breaks", "pool_rows", "pool_columns")},
        "model": None if options["model"] == "recommended" else options["model"],
        "keep_pooled_within": None if within is None else within / 100,
        "composition_events": None if events == "auto" else [int(event) for event in events],
        "covariates": [] if covariates == "none" else covariates.split(","),
        "sex_from_event": int(options.get("sex_from_event") or 2),
        "rules": CountingRules(
            keep_lengths=options.get("keep_lengths", False),
            unmarked_get_mark=inputs.get("unmarked_get_mark"),
            **{name: options[name] for name in (*rules, "require_opercula", "correct_growth")},
            require_mark={"yes": True, "no": False}.get(options["require_mark"]),
            conversions=_conversions(options["conversions"]),
        ),
    }


def _conversions(text: str) -> list[LengthConversion]:
    conversions = []
    for line in filter(str.strip, text.split(";")):
        try:
            kind, *sex, intercept, slope = line.split()
            conversion = LengthConversion(
                float(intercept), float(slope), "" if kind.lower() == _GROWTH else kind, "".join(sex).upper()
            )
        except ValueError:
            conversion = None
        sound = conversion and 0 < conversion.slope < 100 and abs(conversion.intercept) < 10_000
        if not (conversion and sound and conversion.sex in ("", "F", "M")):
            raise forms.ValidationError(
                f"“{line.strip()[:60]}” is not a type, F or M if any, an intercept and a positive slope."
            )
        conversions.append(conversion)
    return conversions
