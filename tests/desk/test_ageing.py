import pytest

from tests.desk.desk import Desk, add_fish, checks_failed, correct, now, page_of, words
from tests.fixtures.projects import enter
from weirlog.records.reading import live_records

pytestmark = [pytest.mark.pages, pytest.mark.server]

CARD = "ageing/card/?name=7%2FA"


@pytest.fixture
def fish(season, marking):
    return add_fish(season, marking, *({"scale_number": number} for number in (1, 2, 3)), scale_card="7/A")


def read(desk, *texts, kind="reading"):
    """Type into the boxes of the card as it is shown now."""
    shown = {f"was-{row['box']}": row["was"] for row in desk.get(CARD).context["rows"]}
    typed = {f"{kind}-{number}": text for number, text in enumerate(texts, start=1) if text is not None}
    return desk.post(CARD, shown | typed)


def ages(season):
    return list(live_records(season, "fish").values_list("age", "age_error"))


def test_agreed_readings_reach_the_fish_and_the_rest_wait_for_a_joint_one(crew, biologist, season, fish):
    read(crew, "1.1", "2.1", "E3")
    assert ages(season) == [(None, None)] * 3
    assert "Some readings differ" in words(read(biologist, "1,1", "1.1", "e4"))
    assert ages(season) == [("1.1", None), (None, None), (None, "3")]
    assert "Readers' agreement 50% of 2 scales" in crew.reads("ageing/")
    read(crew, None, "x.1 E3", kind="joint")
    assert ages(season)[1] == ("x.1", "3")
    read(crew, None, "", kind="joint")
    assert ages(season)[1] == (None, None)


def test_one_person_cannot_give_both_readings(crew, season, fish):
    read(crew, "2.1")
    read(crew, "1.1")
    scale = live_records(season, "scale_age").get()
    assert (scale.first_age, scale.second_age, ages(season)[0]) == ("1.1", None, (None, None))
    assert "comes after both blind readings" in words(read(crew, "1.1", kind="joint"))


def test_a_reading_cannot_be_changed_once_the_other_is_known(crew, biologist, people, season, fish):
    read(crew, "2.1")
    read(biologist, "1.1")
    for late in (crew, Desk(people.admin, season)):
        assert "Both readings are in" in words(read(late, "1.1"))
    assert live_records(season, "scale_age").get().first_age == "2.1"


def test_a_lone_reading_shows_nowhere(crew, biologist, tablet, season, fish):
    read(crew, "7.8")
    read(crew, "7.9")
    scale = live_records(season, "scale_age").get()
    tablet.send("create", "scale_age", scale_card="7/A", scale_number=1, first_age="7.7")
    tablet.send("create", "scale_age", scale_card="7/A", scale_number=-1, first_age="7.6")
    record = f"records/scale-ages/{scale.id}/"
    tables = ("records/scale-ages/", "records/scale-ages/?download=csv")
    queues = ("review/conflicts/", "review/held/")
    for path in (CARD, "ageing/", record, f"{record}edit/", page_of(fish[0]), *tables, *queues):
        response = biologist.get(path)
        assert response.status_code == 200
        assert not any(age in response.getvalue().decode() for age in ("7.6", "7.7", "7.8", "7.9")), path
    assert "0 records" in biologist.reads("records/scale-ages/?q=7.9")
    for query in ("first_age=7.9", "sort=first_age"):
        assert biologist.get(f"records/scale-ages/?{query}").status_code == 400
    assert b'value="7.9"' in crew.get(CARD).content
    read(crew, "")
    assert "7.9" not in biologist.reads(record)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("13", "write 1.3"),
        ("one", "Write an age as"),
        ("1.1.1", "is not an age"),
        ("E99", "is not in the list"),
    ],
)
def test_a_fault_saves_nothing_and_keeps_the_card_as_typed(crew, season, fish, text, fault):
    response = read(crew, "1.1", text)
    assert fault in words(response)
    assert [row["typed"] for row in response.context["rows"]] == ["1.1", text, ""]
    assert not live_records(season, "scale_age").exists()


def test_voiding_the_readings_takes_the_age_back(crew, biologist, season, fish):
    read(crew, "1.1")
    read(biologist, "1.1")
    scale = live_records(season, "scale_age").get()
    crew.post(f"records/scale-ages/{scale.id}/", action="void", base_version=scale.version)
    assert now(season, fish[0]).values["age"] is None


def agreed(season, number, age):
    return enter(season, "scale_age", scale_card="7/A", scale_number=number, first_age=age, second_age=age)


def test_readings_reach_the_fish_by_any_door_and_in_either_order(tablet, season, marking, fish):
    agreed(season, 1, "1.1")
    for slot in ("first_age", "second_age"):
        tablet.send("create", "scale_age", scale_card="7/A", scale_number=2, **{slot: "2.1"})
    agreed(season, 4, "3.1")
    add_fish(season, marking, {"scale_number": 4}, scale_card="7/A")
    assert [age for age, _ in ages(season)] == ["1.1", "2.1", None, "3.1"]
    assert checks_failed(season) == []


def test_readings_from_a_file_leave_an_age_that_the_fish_already_has(season, fish):
    correct(season, fish[0], age="2.1")
    agreed(season, 1, "1.1")
    assert (ages(season)[0], checks_failed(season)) == (("2.1", None), ["scale_age"])


def test_a_fish_moved_on_its_card_gives_up_the_other_scales_age(season, fish):
    agreed(season, 1, "1.1")
    agreed(season, 2, "2.1")
    agreed(season, 5, "3.1")
    correct(season, fish[0], scale_number=4)
    correct(season, fish[1], scale_number=5)
    assert [age for age, _ in ages(season)] == [None, "3.1", None]


def test_no_age_is_given_where_two_fish_claim_one_place(crew, biologist, season, fish):
    correct(season, fish[1], scale_number=1)
    read(crew, "1.1")
    read(biologist, "1.1")
    assert (ages(season), checks_failed(season)) == ([(None, None)] * 3, ["duplicate_sample"])
    correct(season, fish[1], scale_number=2)
    assert [age for age, _ in ages(season)] == ["1.1", None, None]


def test_saving_a_card_leaves_an_age_that_was_corrected_on_the_fish(crew, biologist, season, fish):
    read(crew, "1.1")
    read(biologist, "1.1")
    correct(season, fish[0], age="2.1")
    read(crew, None, "1.1")
    assert (ages(season)[0], checks_failed(season)) == (("2.1", None), ["scale_age"])
