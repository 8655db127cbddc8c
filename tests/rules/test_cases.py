"""The table of cases that the tablet's twin of the rules must also pass."""

import json
from pathlib import Path

import pytest

from weirlog import rules
from weirlog.rules import ascents, linking, longitudes, passage, radio, stages, tags

CASES = json.loads(Path(rules.__file__).with_name("cases.json").read_text())


def cases(section):
    return pytest.mark.parametrize("case", CASES[section], ids=lambda case: case["name"])


def lines_of(case):
    return [{"id": number, "date": "08-01", **line} for number, line in enumerate(case["lines"], 1)]


def without_blanks(found):
    return {name: value for name, value in found.items() if value not in (None, [], {})}


@cases("tag_keys")
def test_tag_keys(case):
    assert [tags.tag_key(tag) for tag in case["tags"]] == case["expected"]


@cases("lost_tags")
def test_lost_tags(case):
    assert [tags.is_lost(tag) for tag in case["tags"]] == case["expected"]


def test_the_table_has_every_word_so_that_the_tablet_must_know_it_too():
    tried = {
        (tag or "").strip().upper() for case in CASES["tag_keys"] + CASES["lost_tags"] for tag in case["tags"]
    }
    assert {*tags.LOST_TAG, *tags.NO_TAG} <= tried


@cases("frequencies")
def test_frequencies(case):
    assert [radio.frequency_key(each) for each in case["written"]] == case["expected"]


@cases("radio_tags")
def test_radio_tags(case):
    keys = [radio.radio_key(*pair) for pair in case["pairs"]]
    assert [keys.index(key) for key in keys] == case["expected"]


@cases("wrong_signs")
def test_wrong_signs(case):
    where = longitudes.Whereabouts(case["sites"], case["zone"])
    assert [longitudes.has_wrong_sign(each, where) for each in case["longitudes"]] == case["expected"]


def test_a_time_zone_lies_at_its_city_or_else_on_its_clocks_meridian():
    zones = {
        "America/Anchorage": -149.9,
        "Europe/Oslo": 10.75,
        "US/Alaska": -135,
        "Etc/GMT-13": -165,
        "UTC": 0,
    }
    assert {zone: longitudes.zone_longitude(zone) for zone in zones} == zones


@cases("lots")
def test_lots(case):
    assert [tags.number_in_lot(tag, case["prefix"], case["digits"]) for tag in case["tags"]] == case[
        "expected"
    ]


@cases("stages")
def test_stages(case):
    assert [stages.stage_of(code) for code in case["codes"]] == case["expected"]


@cases("young")
def test_young(case):
    assert [stages.is_young(code, at_trap=case["at_trap"]) for code in case["codes"]] == case["expected"]


@cases("stories")
def test_stories(case):
    stories = linking.stories(lines_of(case), is_open=case.get("is_open", False))
    found = {
        "fish": [[line["id"] for line in story.handlings] for story in stories],
        "seen": sorted(line["id"] for story in stories for line in story.sightings),
        "duplicates": [key for story in stories for key, given in story.taggings.items() if len(given) > 1],
        "lacking_colour": [line["id"] for story in stories for line in story.lacking_colour],
    }
    assert without_blanks(found) == case["expected"]


@cases("first_ascents")
def test_first_ascents(case):
    lines = lines_of(case)
    assert sorted(ascents.first_ascents(lines, ascents.marks_by_place(lines))) == case["expected"]


@cases("weir_days")
def test_weir_days(case):
    counts, fish = (
        [{"weir_day": "day", **line} for line in case.get(name, [])] for name in ("counts", "fish")
    )
    (day,) = passage.weir_days([{"id": "day", "date": "08-01", **case.get("sheet", {})}], counts, fish)
    found = {name: getattr(day, name) for name in ("status", "counted", "estimated", "others")}
    assert without_blanks(found) == case["expected"]
