import datetime

import pandas as pd
import pytest

from estimation import Deployment, Detection, EstimationError, radio_tracks
from tests.shared_files import shared_file

ZONES = {"Mouth": "tagging_site", "Situk": "outside", "Lagoon": "fishery"}


def day(number):
    return datetime.date(2003, 9, 1) + datetime.timedelta(number)


def test_lost_river_fates_by_period_match_the_report():
    fates = {"Lost River System": "stayed", "Situk River": "left", "Situk Fishery": "harvested"}
    deployments = [
        Deployment(row.radio_tag, row.date.date(), fate=fates.get(row.final_location, "never_located"))
        for row in pd.read_csv(
            shared_file("studies/lost-river-2003/radio-tags.csv"), parse_dates=[0]
        ).itertuples()
    ]
    result = radio_tracks(deployments, period_ends=[day(8), day(21)])
    assert [(p.fates["stayed"], p.tagged) for p in result.periods] == [(12, 19), (14, 18), (12, 14)]
    totals = {fate: sum(p.fates[fate] for p in result.periods) for fate in result.periods[0].fates}
    assert totals == {"stayed": 38, "left": 5, "harvested": 2, "never_located": 6}
    [warning] = result.warnings
    assert "941-23 is in two fish" in warning.message


@pytest.mark.parametrize(
    ("heard", "fate"),
    [
        ([], "never_located"),
        ([(1, "Mouth", False)], "never_located"),
        ([(5, "Tawah", False)], "stayed"),
        ([(5, "Situk", False), (12, "Tawah", False)], "stayed"),
        ([(5, "Tawah", False), (30, "Mouth", True)], "stayed"),
        ([(2, "Tawah", True), (9, "Ophir", False)], "stayed"),
        ([(5, "Tawah", False), (12, "Situk", False)], "left"),
        ([(3, "Lagoon", True)], "harvested"),
        ([(1, "Mouth", False), (4, "Tawah", True), (11, "Tawah", True)], "died"),
        ([(1, "Mouth", True), (8, "Mouth", True)], "regurgitated"),
    ],
)
def test_the_track_decides_the_proposed_fate(heard, fate):
    detections = [Detection("1", day(number), place, still) for number, place, still in reversed(heard)]
    result = radio_tracks([Deployment("1", day(0))], detections, zones=ZONES)
    assert result.tracks[0].fate == fate
    assert result.warnings[-1].code == "unconfirmed_fates"


def test_a_confirmed_fate_stands_over_the_proposal():
    [track] = radio_tracks([Deployment("1", day(0), fate="harvested")]).tracks
    assert (track.fate, track.proposed_fate) == ("harvested", "never_located")


def test_a_reused_tag_is_heard_in_the_fish_that_then_carried_it():
    deployments = [Deployment("1", day(20)), Deployment("1", day(0), recovered_on=day(10))]
    result = radio_tracks(deployments, [Detection("1", day(n)) for n in (-1, 5, 15, 25)])
    assert [[heard.date for heard in track.detections] for track in result.tracks] == [[day(25)], [day(5)]]
    assert [heard.date for heard in result.unassigned] == [day(-1), day(15)]


def test_a_tag_in_two_fish_at_once_is_given_to_neither():
    result = radio_tracks([Deployment("1", day(0)), Deployment("1", day(7))], [Detection("1", day(9))])
    assert len(result.unassigned) == 1
    assert [warning.code for warning in result.warnings][:2] == ["tag_in_two_fish", "unassigned_detections"]


def test_a_recovery_before_deployment_is_refused():
    with pytest.raises(EstimationError, match="recovered before"):
        radio_tracks([Deployment("1", day(5), recovered_on=day(1))])
