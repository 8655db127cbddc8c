import pytest
from django.utils import timezone

from tests.fixtures.projects import enter
from weirlog.jobs.models import Job
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.rules import may_lack_date
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, Fish, model_of
from weirlog.records.reading import BOOKKEEPING, all_records, live_records, stored_records, value_names
from weirlog.records.services import Author, writing


def desk(season, user=None, reason=""):
    return writing(season, Author(user, "desk", reason=reason))


def reread(season, record):
    return next(stored_records(record.form, all_records(season, record.form.name).filter(id=record.id)))


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_each_table_has_just_the_fields_of_its_form(form):
    columns = {field.name: field for field in model_of(form)._meta.fields}
    assert set(columns) == {"season", *BOOKKEEPING, *value_names(form)}
    for field in form.fields:
        may_be_blank = not field.required or (field.name == "date" and may_lack_date(form))
        assert columns[field.name].null == (may_be_blank and field.default is None)
        assert columns[field.name].max_length in (None, field.max_length)


def test_values_come_back_as_they_were_given(season, weir_day):
    values = {
        "tag": "0123",
        "age": "1.10",
        "length": 612.5,
        "weight": 3000,
        "time": "08:30",
        "recaptured": False,
    }
    values |= {"marks_seen": ["AD", "LLOP"], "comment": 'tab\tline\n"quote" \\N ü'}
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho", **values)
    stored = reread(season, fish)
    assert stored.values == fish.values
    assert stored.values.items() >= {**values, "date": "2026-08-20", "count": 1, "sex": None}.items()
    assert Fish.objects.filter(time="08:30", date="2026-08-20", tag="0123").count() == 1


def test_history_keeps_who_why_and_the_old_value(season, weir_day, people):
    fish = enter(season, "fish", people.crew, weir_day=weir_day.id, species="coho", length=61)
    with desk(season, people.biologist, "Missed a digit") as writer:
        writer.update("fish", fish.id, {"length": 610, "species": "coho"})
    change = Change.objects.get(record_id=fish.id, version=2)
    assert (change.username, change.reason) == ("biologist", "Missed a digit")
    assert (change.before, change.after) == ({"length": 61}, {"length": 610})


def test_an_earlier_version_can_be_brought_back(season, weir_day):
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho", length=500)
    with desk(season) as writer:
        writer.update("fish", fish.id, {"length": 510, "sex": "F"})
        writer.update("fish", fish.id, {"length": 520})
        writer.revert("fish", fish.id, 1)
    assert reread(season, fish).values == fish.values
    assert reread(season, fish).version == 4


def test_an_edit_from_a_stale_page_is_refused(season, weir_day):
    with desk(season) as writer:
        writer.update("weir_day", weir_day.id, {"crew": "AB"}, base_version=1)
        with pytest.raises(RecordError, match="Someone changed this record"):
            writer.update("weir_day", weir_day.id, {"crew": "CD"}, base_version=1)


def test_restoring_a_sheet_brings_back_only_the_lines_voided_with_it(season, weir_day):
    mistake, real = (enter(season, "fish", weir_day=weir_day.id, species="coho") for _ in range(2))
    with desk(season) as writer:
        writer.void("fish", mistake.id)
        writer.void("weir_day", weir_day.id)
    assert not live_records(season, "fish").exists()
    with desk(season) as writer:
        writer.restore("weir_day", weir_day.id)
    assert [str(fish.id) for fish in live_records(season, "fish")] == [real.id]


def test_a_line_for_a_voided_sheet_brings_it_back_or_joins_its_replacement(season, site, weir_day):
    with desk(season) as writer:
        writer.void("weir_day", weir_day.id)
        writer.create("fish", {"weir_day": weir_day.id, "species": "coho"})
        assert not writer.get("weir_day", weir_day.id).voided
        writer.void("weir_day", weir_day.id)
        replacement = writer.create("weir_day", {"date": "2026-08-20", "site": site.id})
        late = writer.create("fish", {"weir_day": weir_day.id, "species": "coho"})
    assert late.values["weir_day"] == replacement.id


def test_lines_follow_their_sheet_to_another_date(season, weir_day):
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho")
    with desk(season) as writer:
        writer.update("weir_day", weir_day.id, {"date": "2026-08-21"})
    assert reread(season, fish).values["date"] == "2026-08-21"
    assert reread(season, fish).revision > fish.revision


def test_increments_add_up_on_one_line(season, weir_day):
    with desk(season) as writer:
        for step in (1, 25, -1):
            writer.increment("weir_count", {"weir_day": weir_day.id, "species": "coho", "count": step})
    assert [line.count for line in live_records(season, "weir_count")] == [25]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"species": "trout"}, "not in the list"),
        ({"length": -4}, "impossible"),
        ({"tag": 123}, "must be sent as text"),
        ({"count": 3, "tag": "7"}, "belongs to one fish"),
        ({"weir_day": None}, "belongs to one sheet"),
        ({"lenght": 500}, "has no field"),
    ],
)
def test_bad_values_name_their_cause(season, weir_day, values, words):
    with pytest.raises(RecordError, match=words):
        enter(season, "fish", **{"weir_day": weir_day.id, "species": "coho", **values})


def test_a_weir_has_one_sheet_a_day(season, site, weir_day):
    with pytest.raises(RecordError, match="already a weir day"):
        enter(season, "weir_day", date="2026-08-20", site=site.id)


def test_another_projects_ids_are_of_no_use(season, site, weir_day, other_season):
    with desk(other_season) as writer:
        for attempt in (
            lambda: writer.update("weir_day", weir_day.id, {"crew": "X"}),
            lambda: writer.void("weir_day", weir_day.id),
            lambda: writer.create("fish", {"weir_day": weir_day.id, "species": "coho"}),
            lambda: writer.create("weir_day", {"date": "2026-08-01", "site": site.id}),
        ):
            with pytest.raises(RecordError, match="has no"):
                attempt()
    assert reread(season, weir_day) == weir_day


def test_a_locked_season_takes_no_changes(season, weir_day):
    type(season).objects.filter(id=season.id).update(locked_at=timezone.now())
    with pytest.raises(RecordError, match="is locked"):
        enter(season, "fish", weir_day=weir_day.id, species="coho")


def test_an_error_undoes_the_whole_block_however_long(season, weir_day):
    with pytest.raises(RecordError), desk(season) as writer:
        for length in [*[500] * 2500, -1]:
            writer.create("fish", {"weir_day": weir_day.id, "species": "coho", "length": length})
    assert not Fish.objects.exists()


def test_a_burst_of_writes_queues_one_job(season, weir_day):
    for _ in range(5):
        enter(season, "fish", weir_day=weir_day.id, species="coho")
    assert Job.objects.count() == 1


def test_fish_from_a_release_cannot_be_entered_as_unmarked_catch(season, site):
    release = enter(season, "efficiency_release", date="2026-05-01", species="coho", released=100)
    check = enter(season, "trap_check", date="2026-05-02", site=site.id)
    line = {"trap_check": check.id, "species": "coho", "release": release.id, "count": 12}
    with pytest.raises(RecordError, match="Choose Recaptured"):
        enter(season, "trap_catch", **line)
    assert enter(season, "trap_catch", **line, kind="recaptured").values["count"] == 12
