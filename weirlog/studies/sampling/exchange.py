"""Files with a row a fish: age, sex and length (ASL) samples, and heads for the tag lab."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import IO, Any

from django.db.models import Q, QuerySet, Sum

from estimation.weeks import statistical_week
from weirlog.exports.order import Order, csv_bytes, write_csv
from weirlog.jobs.models import JobError
from weirlog.projects.models import Code, Season
from weirlog.records.definitions import FORMS, Values
from weirlog.records.reading import live_records
from weirlog.records.rows import record_rows, row_columns
from weirlog.records.selections import known_again

MOST_FISH = 1_000_000
_AGED = Q(age__isnull=False) | Q(age_error__isnull=False) | Q(scale_card__isnull=False)
_MEASURED = Q(length__isnull=False) | Q(weight__isnull=False) | Q(sex__isnull=False, count=1)
_SASAP_LENGTHS = {
    "FL": "tip of snout to fork of tail",
    "MEF": "mid-eye to fork of tail",
    "POF": "post orbit to fork of tail",
    "MEH": "mid-eye to hypural plate",
    "POH": "post orbit to hypural plate",
}


class _Codes:
    def __init__(self, season: Season) -> None:
        self._codes: dict[tuple[str, Any], Code] = {
            (c.code_list, c.code): c for c in season.project.codes.all()
        }

    def label(self, code_list: str, code: str | None) -> str | None:
        known = self._codes.get((code_list, code))
        return known.label if known else code

    def words(self, code_list: str, code: str | None) -> str | None:
        return (self.label(code_list, code) or "").lower() or None

    def number(self, code_list: str, code: str | None) -> str | None:
        """The agency's, or else the project's own."""
        known = self._codes.get((code_list, code))
        return (known and known.agency_code) or code


def _fish(season: Season, chosen: QuerySet[Any]) -> Iterator[Values]:
    """With what their sheets and the season imply."""
    names = [field.name for field in row_columns(FORMS["fish"])]
    for row in record_rows(season, FORMS["fish"], chosen):
        fish = dict(zip(names, row, strict=True))
        fish["gear"] = fish["gear"] or (
            "weir" if fish["weir_day"] else "trap" if fish["trap_check"] else None
        )
        fish["length_type"] = None if fish["length"] is None else fish["length_type"] or season.length_type
        yield fish


def _winters(age: str | None) -> tuple[int | None, int | None]:
    """In fresh water and at sea. A total age tells neither."""
    freshwater, point, saltwater = (age or "").partition(".")
    first, second = (int(part) if point and part.isdigit() else None for part in (freshwater, saltwater))
    return first, second


def southeast(order: Order, stream: IO[bytes]) -> list[str]:
    codes = _Codes(order.season)

    def row(fish: Values) -> Values:
        freshwater, saltwater = _winters(fish["age"])
        return {
            "SAMPLE_DATE": fish["date"],
            "SAMPLE_YEAR": fish["date"][:4] if fish["date"] else fish["year"],
            "PROJECT_NAME": order.season.project.name,
            "LOCATION": fish["site"],
            "GEAR": codes.label("gear", fish["gear"]),
            "SPECIES": codes.number("species", fish["species"]),
            "SEX": {"M": 1, "F": 2}.get(fish["sex"]),
            "LENGTH_TYPE": codes.number("length_type", fish["length_type"]),
            "LENGTH_MM": fish["length"],
            "FW_AGE": freshwater,
            "SW_AGE": saltwater,
            "AGE_EUROPEAN": None if None in (freshwater, saltwater) else fish["age"],
            "AGE_ERROR_CODE": codes.number("age_error", fish["age_error"]),
            "WEIGHT": fish["weight"],
        }

    return _write_samples(order.season, row, stream)


def sasap(order: Order, stream: IO[bytes]) -> list[str]:
    codes = _Codes(order.season)

    def row(fish: Values) -> Values:
        freshwater, saltwater = _winters(fish["age"])
        measured = fish["length_type"]
        return {
            "sampleDate": fish["date"],
            "Species": codes.words("species", fish["species"]),
            "Sex": {"M": "male", "F": "female"}.get(fish["sex"]),
            "Length": fish["length"],
            "Weight": fish["weight"],
            "Length.Measurement.Type": _SASAP_LENGTHS.get(measured) or codes.words("length_type", measured),
            "Fresh.Water.Age": freshwater,
            "Salt.Water.Age": saltwater,
            "Age.Error": codes.words("age_error", fish["age_error"]),
            "cardNo": fish["scale_card"],
            "fishNum": fish["scale_number"],
            "Gear": codes.words("gear", fish["gear"]),
            "ASLProjectType": "smolt" if fish["trap_check"] else "escapement",
            "Location": fish["site"] or order.season.project.name,
        }

    return _write_samples(order.season, row, stream)


def _write_samples(season: Season, row: Callable[[Values], Values], stream: IO[bytes]) -> list[str]:
    every = live_records(season, "fish")
    again = known_again(every)
    # A recapture was sampled when it was marked, unless its scales were taken now.
    listed = _AGED | (_MEASURED & ~again)
    sampled = every.filter(listed)
    counts = every.aggregate(
        sampled=Sum("count", filter=listed, default=0),
        recaptures=Sum("count", filter=again & ~listed, default=0),
        others=Sum("count", filter=~again & ~listed, default=0),
        undated=Sum("count", filter=listed & Q(date=None), default=0),
        total_ages=Sum("count", filter=Q(age__isnull=False) & ~Q(age__contains="."), default=0),
    )
    if not counts["sampled"]:
        raise JobError("No fish has been sampled for age, sex or length. Enter some, or export the records.")
    if counts["sampled"] > MOST_FISH:
        raise JobError(f"The samples are over the limit of {MOST_FISH:,} fish. Check the counts of batches.")
    header = list(row(next(_fish(season, sampled[:1]))))
    rows = (cells for fish in _fish(season, sampled) for cells in [list(row(fish).values())] * fish["count"])
    stream.write(csv_bytes(header, rows))
    remarks = {
        "sampled": "Fish listed: {:,}.",
        "recaptures": "Recaptures left out, so that no fish is listed twice: {:,}.",
        "others": "Fish left out, as counted in batches or with no age, sex or length: {:,}.",
        "undated": "Fish known only by their year, whose date is blank: {:,}.",
        "total_ages": "Total ages left blank, as the layout has no column for them: {:,}.",
    }
    return [remark.format(counts[name]) for name, remark in remarks.items() if counts[name]]


def heads(order: Order, stream: IO[bytes]) -> list[str]:
    season, codes = order.season, _Codes(order.season)
    every = live_records(season, "fish")
    as_recorded = (
        "sex",
        "length",
        "length_type",
        "adipose_clipped",
        "fate",
        "tag",
        "scale_card",
        "scale_number",
    )
    rows = [
        {
            "head_tag": fish["head_tag"],
            "date": fish["date"],
            "statistical_week": fish["date"] and statistical_week(date.fromisoformat(fish["date"])),
            "project": season.project.name,
            "location": fish["site"],
            "gear": codes.label("gear", fish["gear"]),
            "species": codes.label("species", fish["species"]),
            "species_code": codes.number("species", fish["species"]),
            **{name: fish[name] for name in (*as_recorded, "comment")},
        }
        for fish in _fish(season, every.filter(head_tag__isnull=False))
    ]
    if not rows:
        raise JobError("No fish has a head tag. Enter each head's strap number on its fish.")
    write_csv(stream, rows)
    clipped = every.filter(adipose_clipped=True, head_tag=None).aggregate(fish=Sum("count"))["fish"]
    unlisted = (
        [f"Adipose-clipped fish with no head tag, which are not listed: {clipped:,}."] if clipped else []
    )
    return [f"Heads listed: {len(rows):,}.", *unlisted]
