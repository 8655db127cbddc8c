"""One known season, laid out in many shapes and wordings, gives its own totals or a question."""

import datetime
import random
from collections import Counter
from itertools import accumulate, islice, product

import pytest

from tests.imports.reading import fish_by, reading_of
from tests.imports.resaving import as_csv, as_xlsx
from weirlog.imports.balance.ledger import UNEXPLAINED

DAYS = [datetime.date(2025, 7, 13) + datetime.timedelta(days) for days in range(9)]
# Fish that went up, by species and in two parts, and sockeye that went down.
UP = {
    "sockeye": ([4, 9, 31, 17, 0, 44, 12, 5, 2], [1, 0, 14, 22, 3, 19, 8, 0, 1]),
    "coho": ([0, 1, 0, 6, 2, 9, 15, 3, 7], [0, 0, 2, 1, 0, 4, 6, 5, 0]),
}
DOWN = [0, 2, 1, 0, 0, 5, 3, 0, 1]
SPECIES = {"sockeye": ["Sockeye", "Reds", "SOCK", "Red salmon"], "coho": ["Coho", "Silvers", "coho salmon"]}
DATES = ["Date", "Day", "When", "Date checked", "obs_dt", "Datum", ""]
COUNTS = ["Count", "Fish", "No. of fish", "Tally", "Daily total", "n", "Fish thru fence", "Antal", "Qty seen"]
PARTS = [
    *(("male", "female"), ("bucks", "hens"), ("wild", "hatchery"), ("adults", "jacks")),
    *(("left bank", "right bank"), ("clipped", "unclipped"), ("day", "night"), ("gate 1", "gate 2")),
    *(("video", "trap"), ("thru chute", "handled"), ("bright", "dark"), ("early run", "late run")),
]
DIRECTIONS = [("Up", "Down"), ("U", "D"), ("upstream", "downstream"), ("passed", "fallback")]
OTHER_COLUMNS = {
    "Water temp": [11, 12, 12, 13, 14, 13, 12, 12, 11],
    "Gauge (cm)": [40, 44, 90, 161, 50, 41, 39, 20, 33],
    "Flow cfs": [310, 290, 880, 1450, 700, 520, 400, 350, 330],
    "Stat week": [29] * 7 + [30] * 2,
    "Dag": list(range(194, 203)),
    "Hours open": [24, 24, 12, 24, 6, 24, 24, 24, 18],
    "Crew": ["AB", "CD", "AB"] * 3,
    "Comments": ["", "bear at weir", "", "up 3 cm", "", "", "2 otters", "", ""],
    "Lat": [58.31] * 9,
    "Sky": ["clear", "rain", "fog"] * 3,
}


def added(*columns):
    return list(map(sum, zip(*columns, strict=True)))


def column_a_count(rng):
    columns = []
    for species, parts in UP.items():
        name = rng.choice(SPECIES[species])
        if rng.random() < 0.6:
            shape = rng.choice(["{0} {1}", "{1} {0}", "{0} ({1})", "{0}_{1}"])
            columns += [
                (shape.format(name, part), fish) for part, fish in zip(rng.choice(PARTS), parts, strict=True)
            ]
            columns += [(rng.choice([f"{name} total", f"Total {name}", name]), added(*parts))] * (
                rng.random() < 0.4
            )
        else:
            columns.append((rng.choice([name, f"{name} up", f"# {name}", f"{name} daily"]), added(*parts)))
        running = rng.choice([f"{name} cum", f"{name} to date", f"Season {name}"])
        columns += [(running, list(accumulate(added(*parts))))] * (rng.random() < 0.3)
    every = added(*(fish for parts in UP.values() for fish in parts))
    columns += [(rng.choice(["Total", "All fish", "Sum", "I alt"]), every)] * (rng.random() < 0.4)
    columns.append((f"Sockeye {rng.choice(['down', 'downstream', 'fallbacks'])}", DOWN))
    columns += rng.sample(sorted(OTHER_COLUMNS.items()), rng.randint(0, 3))
    return [header for header, _ in columns], [
        (at, [fish[at] for _, fish in columns]) for at in range(len(DAYS))
    ]


def lines(rng):
    (up, down), names = rng.choice(DIRECTIONS), {name: rng.choice(each) for name, each in SPECIES.items()}
    parts = rng.choice(PARTS)
    for at in range(len(DAYS)):
        for species, counts in UP.items():
            yield from (
                (at, [names[species], up, part], fish[at]) for part, fish in zip(parts, counts, strict=True)
            )
        yield at, [names["sockeye"], down, ""], DOWN[at]


def labels(rng):
    return [
        rng.choice(each)
        for each in (["Species", "Spp", "Art", "Fish"], ["Direction", "Way", "Type"], ["Group", "Sort"])
    ]


def row_a_count(rng):
    others = rng.sample(sorted(OTHER_COLUMNS), rng.randint(0, 3))
    headers = labels(rng)
    headers += [rng.choice([name for name in COUNTS if name not in headers]), *others]
    return headers, [
        (at, [*said, fish, *(OTHER_COLUMNS[name][at] for name in others)]) for at, said, fish in lines(rng)
    ]


def row_a_fish(rng):
    fish = [(at, said) for at, said, count in lines(rng) for _ in range(count)]
    headers = [*labels(rng), rng.choice(["Fish #", "No", "Seq", "Number", "Time"])]
    last = (lambda n: f"{n % 24:02}:{n % 60:02}") if headers[-1] == "Time" else (lambda n: n)
    return headers, [(at, [*said, last(number)]) for number, (at, said) in enumerate(fish, start=1)]


def laid_out(rng):
    shape = rng.choices([column_a_count, row_a_count, row_a_fish], [6, 3, 1])[0]
    headers, rows = shape(rng)
    written = rng.choice(["%Y-%m-%d", "%m/%d/%Y", "%d-%b-%y", "%B %d, %Y"])
    header = [rng.choice(DATES), *headers]
    body = [[DAYS[at].strftime(written), *cells] for at, cells in rows]
    cut = next(position for position, (at, _) in enumerate(rows) if at == 4)
    title = [["Bear Creek weir, 2025"], []] * (rng.random() < 0.3)
    setting = rng.choice(["plain", "total", "sheets", "beside", "across", "twice"])
    if setting == "sheets":
        return as_xlsx(**{"Week 1": [*title, header, *body[:cut]], "Week 2": [*title, header, *body[cut:]]})
    if shape is column_a_count and setting == "across":
        return as_csv([*title, *map(list, zip(header, *body, strict=True))])
    if shape is column_a_count and setting in ("beside", "twice"):
        left, right = (body[cut:], body[:cut]) if setting == "beside" else (body, body)
        right = right + [[""] * len(header)] * (len(left) - len(right))
        return as_csv(
            [
                *title,
                *([*one, "", *other] for one, other in zip([header, *left], [header, *right], strict=True)),
            ]
        )
    if shape is column_a_count and setting == "total":
        body.append(
            [
                "Total",
                *(
                    sum(cells) if isinstance(cells[0], int) else ""
                    for cells in list(zip(*body, strict=True))[1:]
                ),
            ]
        )
    return as_csv([*title, header, *body])


def totals(reading):
    found = Counter()
    for (species, kind), fish in fish_by(reading, "species", "kind").items():
        found[species, kind or "passed_up"] += fish
    return found


RIGHT = {(name, "passed_up"): sum(map(sum, parts)) for name, parts in UP.items()} | {
    ("sockeye", "passed_down"): sum(DOWN)
}


@pytest.mark.parametrize("seeds", [range(start, start + 50) for start in range(0, 200, 50)], ids=str)
def test_the_right_totals_or_a_question_with_an_answer_that_gives_them(seeds):
    asked = 0
    for seed in seeds:
        content = laid_out(random.Random(seed))
        reading = reading_of("counts", content, try_remedies=False)
        readings = [reading]
        if questions := reading.findings.questions:
            asked += 1
            ways = islice(product(*(question.remedies for question in questions)), 100)
            answers = (
                {name: answer for each in way for name, answer in each.answers.items()} for way in ways
            )
            readings = (reading_of("counts", content, given, try_remedies=False) for given in answers)
        right = next(
            (each for each in readings if not each.findings.questions and totals(each) == RIGHT), None
        )
        assert right, (seed, questions or totals(reading), content[:700])
        (balance,) = right.balances
        assert balance.read == sum(RIGHT.values()) and UNEXPLAINED not in dict(
            map(reversed, balance.differences)
        )
    assert asked < len(seeds) / 2
