"""A survey's live, dead and redd tallies merge as a weir's count does, each on its own."""

import itertools

import pytest

from tests.fixtures.copies import Installation, Running, Tablet, exchange
from tests.fixtures.projects import enter
from weirlog.records.checks import run_checks
from weirlog.records.errors import RecordError


class Survey:
    def __init__(self, season, people):
        reach = season.project.reaches.create(name="Lower reach")
        self.id = enter(season, "spawner_survey", date="2026-10-01", reach=reach.id).id
        running = Running(people)
        self.laptop, self.server = (Installation(season, people, running) for _ in range(2))
        self.a, self.b = Tablet(is_updated=True), Tablet(is_updated=True)

    def tap(self, tablet, line=None, action="increment", **steps):
        return tablet.do(action, "survey_count", line, spawner_survey=self.id, species="coho", **steps)

    def lines(self, installation=None):
        return (installation or self.server).live("survey_count", "live", "dead", "redds")


@pytest.fixture
def survey(season, people):
    return Survey(season, people)


@pytest.mark.server
def test_two_tablets_taps_add_up_once_by_any_road_and_a_blank_stays_blank(survey):
    for tablet, steps in ((survey.a, ["live", "live", "dead"]), (survey.b, ["live"] * 3)):
        line = None
        for name in steps:
            line = survey.tap(tablet, line, **{name: 1})
    survey.a.hand_in(survey.laptop)
    survey.b.sync(survey.server)
    survey.a.sync(survey.server)
    survey.a.resend(survey.server)
    exchange(survey.laptop, survey.server)
    for each in (survey.laptop, survey.server):
        assert (survey.lines(each), each.conflicts) == ([(5, 1, None)], [])


def test_a_zero_is_a_count_and_does_not_dispute_another_tablets_fish(survey):
    survey.tap(survey.a, survey.tap(survey.a, redds=0), dead=0)
    survey.tap(survey.b, dead=2)
    survey.b.sync(survey.server)
    survey.a.sync(survey.server)
    assert (survey.lines(), survey.server.conflicts) == ([(None, 2, 0)], [])


@pytest.mark.parametrize("order", list(itertools.permutations("ab")), ids="".join)
def test_a_typed_total_replaces_only_its_own_tally(survey, order):
    line = survey.tap(survey.a, survey.tap(survey.a, live=30), dead=4)
    survey.a.sync(survey.server)
    survey.b.sync(survey.server)
    survey.a.do("update", "survey_count", line, live=25)
    survey.tap(survey.b, line, dead=1)
    for name in order:
        getattr(survey, name).sync(survey.server)
    assert (survey.lines(), survey.server.conflicts) == ([(25, 5, None)], [])


def test_a_first_tap_taken_back_leaves_a_blank_but_never_takes_another_tablets_fish(survey):
    line = survey.tap(survey.a, survey.tap(survey.a, live=1), redds=1)
    for name in ("redds", "live"):
        survey.a.do("update", "survey_count", line, **{name: None})
    survey.tap(survey.b, live=7)
    survey.b.sync(survey.server)
    survey.a.sync(survey.server)
    assert survey.lines() == [(7, None, None)]


def test_two_tablets_that_take_back_one_fish_are_flagged_not_refused(survey, season):
    line = survey.tap(survey.a, live=1)
    survey.a.sync(survey.server)
    exchange(survey.laptop, survey.server)
    for tablet, installation in ((survey.a, survey.server), (survey.b, survey.laptop)):
        survey.tap(tablet, line, live=-1)
        tablet.sync(installation)
    exchange(survey.laptop, survey.server)
    assert survey.lines(survey.laptop) == survey.lines() == [(-1, None, None)]
    run_checks(season)
    assert "Live is -1" in season.flags.get().message
    with pytest.raises(RecordError, match="impossible"):
        survey.server.at_desk("update", "survey_count", line, {"dead": -1})


def test_a_line_that_a_tablet_on_1_0_0_typed_and_voided_takes_no_other_with_it(survey):
    old = Tablet(is_updated=False)
    first = survey.tap(old, action="create", live=31, dead=0)
    old.do("void", "survey_count", survey.tap(old, action="create", live=5))
    old.do("update", "survey_count", first, live=32)
    old.sync(survey.server)
    assert (survey.lines(), survey.server.conflicts) == ([(32, 0, None)], [])


def test_a_program_can_add_to_several_tallies_at_once(survey):
    line = {"spawner_survey": survey.id, "species": "coho"}
    for steps in ({"live": 3, "dead": 1}, {"live": -1, "redds": 2}):
        survey.server.at_desk("increment", "survey_count", {**line, **steps})
    exchange(survey.laptop, survey.server)
    assert survey.lines(survey.laptop) == survey.lines() == [(2, 1, 2)]
