"""A capture event with no purpose is asked about, by whichever door it came."""

import pytest

from tests.desk.desk import add_fish, checks_failed, page_of
from tests.fixtures.projects import client_of, enter
from tests.imports.storing import imported
from weirlog.analysis.models import Analysis
from weirlog.analysis.runs import update_analysis
from weirlog.records.reading import live_records
from weirlog.studies.two_event.gather import species_in

API = "/api/v1/projects/bear-creek/seasons/2026/"
QUESTION = "What was this capture event for?"


def test_a_blank_purpose_is_the_reason_for_no_estimate_until_it_is_answered(crew, season, weir_day):
    season.kind, season.tags_at_weir = "weir", True
    season.save()
    add_fish(season, weir_day, count=99, mark_given="LUOP")
    seine = enter(season, "capture_event", date="2026-09-20")
    add_fish(season, seine, {"count": 40}, {"count": 9, "recaptured": True, "marks_seen": ["LUOP"]})
    assert list(species_in(season)) == ["coho"]
    analysis = Analysis.objects.create(season=season, kind="two_event", species="coho")
    update_analysis(analysis)
    assert analysis.problem.startswith("49 fish are on capture events with no purpose.")
    assert checks_failed(season) == ["no_purpose"]
    assert QUESTION in crew.reads(page_of(seine))

    crew.post(page_of(seine), action="purpose", stage="recovery", base_version=1)
    update_analysis(analysis)
    # Chapman: (99 + 1)(49 + 1) / (9 + 1) - 1
    assert analysis.latest_run.result["estimate"] == pytest.approx(499)
    assert checks_failed(season) == []
    assert QUESTION not in crew.reads(page_of(seine))


def test_every_door_leads_to_a_flag(crew, people, season, tablet):
    api = client_of(people.crew)
    tablet.send("create", "capture_event", date="2026-09-20")
    api.post(f"{API}capture-events/", {"date": "2026-09-21"}, "application/json")
    crew.post("records/capture-events/new/", date="2026-09-22")
    for sheet in live_records(season, "capture_event"):
        enter(season, "fish", capture_event=sheet.id, species="coho")
    content = "date,species,gear,length\n2026-09-23,coho,seine,600\n"
    upload = imported(season.project, "fish", content, {"set:sampled_at": "capture_event"})
    assert any("left out of the estimate" in note for note in upload.outcome["notes"])
    assert checks_failed(season) == ["no_purpose"] * 4
    assert api.get(f"{API}flags/").text.count('"no_purpose"') == 4


def test_other_sampling_is_not_asked_about(crew, season):
    add_fish(season, enter(season, "capture_event", date="2026-09-20", opportunistic=True))
    visit = enter(season, "capture_event", date="2026-09-21")
    add_fish(season, visit)
    assert checks_failed(season) == ["no_purpose"]
    season.flags.update(state="accepted")
    assert QUESTION not in crew.reads(page_of(visit))
    season.flags.all().delete()
    for season.kind in ("open_population", "weir"):
        assert checks_failed(season) == []
