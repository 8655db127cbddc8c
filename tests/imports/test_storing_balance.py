"""Fish read equal fish stored plus each stated difference, or nothing is stored."""

import pytest

from tests.fixtures.projects import enter
from tests.imports.storing import attempt, column, imported, stored, total
from weirlog.imports import services
from weirlog.imports.storing.overlap import Overlap
from weirlog.imports.undoing import undo
from weirlog.jobs.work import work_now
from weirlog.records.services import Author, writing

COUNTS = "date,species,count\n2026-07-01,coho,10\n2026-07-02,coho,20\n2026-07-03,coho,40\n"


def balance(upload, label="Fish"):
    """In the file, the differences by reason, stored, and replaced."""
    (found,) = (each for each in upload.outcome["balances"] if each["label"] == label)
    differences = {reason: amount for amount, reason in found["differences"]}
    assert found["in_file"] + sum(differences.values()) == found["stored"]
    return found["in_file"], differences, found["stored"], found["replaced"]


def as_by_first_release(upload):
    upload.answers = {}
    del upload.outcome["balances"]
    upload.save()


def test_each_difference_has_its_reason(project):
    assert balance(imported(project, "counts", COUNTS)) == (70, {}, 70, 0)
    with writing(project.seasons.get(), Author(None, "desk")) as writer:
        writer.void("weir_count", column(project, "weir_count", "id")[0])
    grown = COUNTS.replace(",40", ",45") + "2026-07-04,coho,7\n"
    before = {"imported before, and voided since": -10, "already there": -20}
    kept = imported(project, "counts", grown, {"overlap": "keep"})
    assert balance(kept) == (82, {**before, "at odds with stored records, which were kept": -45}, 7, 0)
    replaced = imported(project, "counts", grown, {"overlap": "replace"})
    assert balance(replaced) == (82, {**before, "already there": -27}, 45, 40)
    assert total(stored(project, "weir_count")) == 72


def test_capture_histories_balance_as_captures(project):
    upload = imported(
        project,
        "histories",
        "history,count\n110,4\n001,2\n",
        {"set:species": "coho", "dates": "2026-09-01,2026-09-08,2026-09-15"},
    )
    assert balance(upload) == (6, {"as each capture of a fish is a record": 4}, 10, 0)


def test_a_row_lost_in_planning_refuses_the_file(project, monkeypatch):
    monkeypatch.setattr(Overlap, "settle_tallies", lambda self, new: new[1:])
    _, (question,) = attempt(project, "counts", COUNTS)
    assert "70 read, 60 accounted for" in question.text
    assert not project.seasons.exists()


def test_a_row_lost_in_writing_refuses_the_file(project, monkeypatch):
    take_step = services._take_step
    monkeypatch.setattr(
        services, "_take_step", lambda writer, step: step.values.get("count") == 20 or take_step(writer, step)
    )
    _, (question,) = attempt(project, "counts", COUNTS)
    assert "70 read, 50 accounted for" in question.text
    assert not project.seasons.exists()


@pytest.mark.parametrize("grown", ["", "2026-07-02,coho,up,0\n"])
@pytest.mark.parametrize(("answer", "up", "down"), [("replace", 95, 11), ("keep", 106, 0)])
def test_a_file_that_the_first_release_misread_is_not_stored_twice(project, answer, up, down, grown):
    content = "date,species,kind,count\n2026-07-01,coho,up,95\n2026-07-01,coho,down,11\n"
    misread = imported(project, "counts", content, {"value:kind:down": "passed_up"})
    as_by_first_release(misread)
    content += grown
    _, (question,) = attempt(project, "counts", content)
    assert answer in question.choices
    imported(project, "counts", content, {question.key: answer})
    lines = stored(project, "weir_count")
    assert (total(lines, kind="passed_up"), total(lines, kind="passed_down")) == (up, down)


RELEASES = "date,species,released,recaptured\n2026-04-01,coho,199,{}\n"


def test_a_release_gains_its_recaptures_and_is_still_one_release(project):
    imported(project, "trap-releases", RELEASES.format(""))
    filled = imported(project, "trap-releases", RELEASES.format(12))
    assert balance(filled, "Recaptured") == (12, {}, 12, 0)
    assert balance(filled, "Number released") == (199, {"already there": -199}, 0, 0)
    _, (question,) = attempt(project, "trap-releases", RELEASES.format(19))
    later = imported(project, "trap-releases", RELEASES.format(19), {question.key: "replace"})
    assert column(project, "efficiency_release", "recaptured") == [19]
    undo(later, None)
    assert column(project, "efficiency_release", "recaptured") == [12]


@pytest.mark.parametrize("at_checks", [0, 7, 19, 24])
def test_recaptures_on_the_release_count_once_beside_those_at_checks(project, at_checks):
    imported(project, "trap-releases", RELEASES.format(19))
    rows = [
        "2026-04-02,coho,unmarked,300",
        "2026-04-03,coho,unmarked,200",
        f"2026-04-03,coho,recaptured,{at_checks}",
    ]
    imported(project, "trap-catch", "\n".join(["date,species,kind,count", *rows]))
    work_now()
    run = project.seasons.get().analyses.get(kind="trap").latest_run
    # Carlson and others (1998): the unmarked catch times (M + 1) / (m + 1).
    assert run.result["carlson"]["estimate"] == pytest.approx(500 * 200 / (max(at_checks, 19) + 1))
    assert ("recaptures_over_total" in [each["code"] for each in run.warnings]) == (at_checks > 19)


def test_a_known_outage_does_not_become_a_zero(project, season, site):
    enter(season, "weir_day", site=site.id, date="2026-07-02", status="not_counted")
    enter(season, "weir_day", site=site.id, date="2026-07-03", status="not_operating")
    day = enter(season, "weir_day", site=site.id, date="2026-07-04")
    enter(season, "weir_count", weir_day=day.id, species="coho")
    log = "date,time,species,count\n2026-07-01,06:12,coho,1\n2026-07-06,19:40,coho,1\n"
    imported(project, "counts", log, {"empty-days": "watched"})
    statuses = ["counted", "not_counted", "not_operating", "counted", "counted", "counted"]
    assert column(project, "weir_day", "status") == statuses
    counts = [(line["date"][-1], line["count"]) for line in stored(project, "weir_count")]
    assert counts == [("1", 1), ("4", None), ("5", 0), ("6", 1)]


def test_a_radio_tag_in_another_spelling_is_already_there(project):
    for tag in ("151.220,07", "151.22,7"):
        imported(project, "radio-tags", f"date,species,frequency,code\n2026-07-01,coho,{tag}\n")
    assert len(stored(project, "radio_tag")) == 1


def test_a_file_that_the_first_release_read_rightly_raises_no_question(project):
    recaptures = "date,species,kind,count\n2026-04-02,coho,recaptured,3\n"
    as_by_first_release(imported(project, "trap-catch", recaptures))
    imported(project, "trap-catch", recaptures)
    assert sorted(column(project, "trap_catch", "count"), key=str) == [3, None]


def test_days_first_said_to_be_watched_do_not_stay_zeros_unnoticed(project):
    log = "date,time,species\n2026-07-01,06:12,coho\n2026-07-04,19:40,coho\n"
    first = imported(project, "counts", log, {"empty-days": "watched"})
    corrected = {"empty-days": "watched", "missed-days": "2026-07-03"}
    _, (question,) = attempt(project, "counts", log, corrected)
    assert "took 2026-07-03 as watched" in question.text
    undo(first, None)
    imported(project, "counts", log, corrected)
    assert column(project, "weir_day", "date") == ["2026-07-01", "2026-07-02", "2026-07-04"]
