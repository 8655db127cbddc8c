"""Name records as a crew would, since their ids differ from one copy to another."""

from collections import defaultdict

FIELDS = {"weir_day": ("water_depth",), "fish": ("length", "sex", "voided"), "weir_count": ("count",)}


def date_of(day):
    return f"2026-08-{int(day.removeprefix('day ')):02}"


def by_subject(records):
    """Such as {"day 1": [record], "fish 3": [record], "day 1's coho": [record]}."""
    days = {
        record["id"]: f"day {int(record['values']['date'][-2:])}"
        for record in records
        if record["form"] == "weir_day"
    }
    found = defaultdict(list)
    for record in records:
        values = record["values"]
        if record["form"] == "weir_day":
            subject = days[record["id"]]
        elif record["form"] == "fish":
            subject = f"fish {values['tag']}"
        else:
            subject = f"{days.get(values['weir_day'], 'an unknown day')}'s {values['species']}"
        found[subject].append(record)
    return dict(found)


def state_of(record):
    return {**record["values"], "voided": record["voided"]}
