"""Simulated seasons as crews write them down. Each starts from the real fish, so its answer is known."""

import datetime

YOUNG = ("parr", "smolt", "fry", "Silvery parr", "YOY")
GROWN = ("adult", "jack", None)


def spelled(rng, number):
    return rng.choice([f"A{number:04d}", f"a{number:04d}", f"A{number}", f"a-{number:03d}", f"A {number}"])


def two_events(rng):
    """The rows, and the fish that were marked, inspected and recaptured."""
    first, second = {"stage": "marking", "date": "2026-08-18"}, {"stage": "recovery", "date": "2026-09-15"}
    says_recaptured = rng.random() < 0.5

    def handled(event, **line):
        return {**event, "maturity": rng.choice(GROWN), **line}

    def bearing(tag):
        return {"tag": spelled(rng, tag[0]), "tag_colour": tag[1]}

    # Two lots of different colors share their first numbers.
    tags = [(n, "red") for n in range(1, rng.randint(20, 30))] + [
        (n, "blue") for n in range(1, rng.randint(2, 9))
    ]
    rows = [handled(first, **bearing(tag)) for tag in tags]
    again = {"recaptured": True, "date": "2026-08-19"}
    for index in rng.sample(range(len(tags)), 6):
        new_tag = {"new_tag": spelled(rng, 900 + index), "new_tag_colour": "red"}
        lines = [bearing(tags[index]), bearing(tags[index]) | new_tag, {"tag": "TL", **new_tag}]
        rows.append(handled(first, **again, **(line := rng.choice(lines))))
        tags[index] = (900 + index, "red") if "new_tag" in line else tags[index]
    rows.append(handled(first, count=rng.randint(1, 300), maturity=rng.choice(YOUNG)))

    recaptured = rng.sample(tags, rng.randint(8, 15))
    flag = {"recaptured": True} if says_recaptured else {}
    for tag in recaptured:
        if rng.random() < 0.2:
            rows.append(
                handled(second, **rng.choice([{"tag": "tl"}, {"tag": "Lost"}, {"tag_lost": True}]), **flag)
            )
            continue
        rows.append(handled(second, **bearing(tag), **flag))
        if rng.random() < 0.3:
            rows.append(handled(second, **bearing(tag), **flag, date="2026-09-16"))
    unmarked = [rng.randint(1, 40) for _ in range(3)]
    rows += [handled(second, count=fish) for fish in unmarked]
    rows += [handled(second, tag=word) for word in ("NT", "no tag", "NT")]
    rows.append(handled(second, count=rng.randint(1, 30), repeat=True, date="2026-09-16"))
    rows += [
        handled(second, count=rng.randint(1, 400), maturity=stage) for stage in (rng.choice(YOUNG), "kelt")
    ]
    rng.shuffle(rows)
    return rows, (len(tags), len(recaptured) + sum(unmarked) + 3, len(recaptured))


def weir_counts(rng, days=14):
    """The rows, and by date the fish seen or estimated to pass, or None on a day with no count."""
    rows, passed = [], {}
    for offset in range(days):
        date = str(datetime.date(2026, 7, 1) + datetime.timedelta(days=offset))
        # Most days are ordinary, so that enough of the run is seen for a total.
        odd = ["closed", "zero while closed", "blank", "leaky", "outage", "partial", "by eye", "others only"]
        mishap = rng.choice(odd) if offset % 4 == 0 else None
        day = {"date": date, "species": "coho"} | {
            "closed": {"status": "not_operating"},
            "zero while closed": {"status": "not_operating"},
            "leaky": {"fish_tight": False},
            "outage": {"outage_hours": 6},
            "partial": {"status": "partial"},
        }.get(mishap, {})
        if mishap in ("closed", "zero while closed", "blank"):
            rows.append(day | {"count": 0 if mishap == "zero while closed" else None})
            passed[date] = None
            continue
        up = [] if mishap == "others only" else [(s, rng.randint(20, 40)) for s in rng.sample(GROWN, 2)]
        basis = "estimated" if mishap == "by eye" else "counted"
        rows += [day | {"maturity": stage, "basis": basis, "count": fish} for stage, fish in up]
        passed[date] = sum(fish for _, fish in up)
        others = [{"maturity": "kelt"}, {"maturity": rng.choice(YOUNG)}, {"species": "pink"}]
        others += [{"kind": kind} for kind in ("passed_down", "mortality", "carcass", "removed")]
        rows += [day | line | {"count": rng.randint(1, 500)} for line in rng.sample(others, 3)]
    return rows, passed


def weir_with_samples(rng):
    """The same, with fish in the hand: new ones, fallbacks, and fish that were tagged in a seine below."""
    seined = list(range(1, 12))
    rows = [{"stage": "marking", "date": "2026-06-30", "tag": spelled(rng, n)} for n in seined]
    passed, above, next_tag = {}, [], 100
    for date in (f"2026-07-0{n}" for n in range(1, 7)):
        day = {"date": date, "counts_include_sampled": rng.random() < 0.5}
        fish = day | {"form": "fish"}
        fallbacks = rng.sample(above, min(len(above), rng.randint(0, 2)))
        from_below = [seined.pop() for _ in range(rng.randint(0, 1))]
        new = list(range(next_tag, next_tag := next_tag + rng.randint(1, 4)))
        rows += [fish | {"tag": spelled(rng, n), "recaptured": True} for n in (*fallbacks, *from_below)]
        rows += [fish | {"tag": spelled(rng, n), "recaptured": False} for n in new]
        no_part = [{"maturity": "kelt"}, {"maturity": "smolt", "count": 9}, {"repeat": True}, {"tag": "TL"}]
        rows += [
            fish | line for line in rng.sample([*no_part, {"fate": "broodstock"}, {"fate": "mortality"}], 3)
        ]
        above += [*new, *from_below]
        passed[date] = len(new) + len(from_below) + (unsampled := rng.randint(0, 30))
        rows.append(day | {"count": passed[date] if day["counts_include_sampled"] else unsampled})
    return rows, passed
