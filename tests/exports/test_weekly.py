import datetime
import re

import pytest

from tests.exports.files import enter_week, exported, styled, table_texts, word
from tests.fixtures.projects import client_of, enter
from weirlog.jobs.models import JobError
from weirlog.jobs.work import work_now
from weirlog.records.services import Author, writing
from weirlog.reports.weekly import weekly_update


@pytest.mark.parametrize("week", ["34", "2026-08-18"])
def test_an_earlier_week_has_nothing_from_after_its_end(season, site, week):
    enter_week(season, site)
    document = word(season, "weekly", week=week)
    assert styled(document, "Notice") == ["Statistical week 34, 16 Aug to 22 Aug 2026"]
    days, weeks = table_texts(document)
    assert [row[2] for row in days] == ["Coho", "10", "20", "30", "40", "50", "60", "70", "280", "280"]
    assert weeks[1] == ["34", "16 Aug", "22 Aug", "280", "280"]
    assert styled(document, "Abstract") == ["Estimates are given in the latest week's update only."]


@pytest.mark.server
def test_the_latest_week_has_the_estimate_and_marks_the_estimated_day(season, site, weir_day):
    season.scale_goal = 325
    enter(season, "fish", weir_day=weir_day.id, species="coho", scale_card="1", scale_number=1)
    day = enter(season, "weir_day", date="2026-08-23", site=site.id)
    enter(season, "weir_day", date="2026-08-21", site=site.id)
    enter(season, "weir_count", weir_day=day.id, species="coho", count=5, basis="estimated")
    enter(season, "weir_count", weir_day=day.id, species="coho", count=40)
    enter(season, "weir_day", date="2026-08-22", site=site.id)
    document = word(season, "weekly")
    days, _, samples = table_texts(document)
    assert [row[::2] for row in days[1:]] == [
        ["23 Auga", "45", "–"],
        ["This week", "45", ""],
        ["To date", "46", ""],
    ]
    assert [row[1] for row in samples] == ["Scale samples", "0", "1", "325"]
    assert re.match("Weir passage( to date)?: 46", styled(document, "Abstract")[0])


def test_a_total_to_date_says_that_an_earlier_week_was_partly_estimated(season, site):
    for date, basis in (("2026-08-22", "estimated"), ("2026-08-23", "counted")):
        day = enter(season, "weir_day", date=date, site=site.id)
        enter(season, "weir_count", weir_day=day.id, species="coho", count=20, basis=basis)
    work_now()
    days = weekly_update(season).tables[0]
    assert days.total[2] == 40 and "estimated for earlier weeks" in days.notes[0]


@pytest.mark.parametrize("week", ["12", "2026-01-01", "soon"])
def test_a_week_outside_the_season_is_refused(season, site, people, week):
    enter_week(season, site)
    with pytest.raises(JobError, match=r"from week 34 .* to week 35"):
        exported(season, "weekly", week=week)
    page = client_of(people.viewer).get(
        f"{season.get_absolute_url()}export/weekly/", {"week": week}, follow=True
    )
    assert "The season has no week" in page.text


@pytest.mark.browser
def test_a_long_season_of_every_species_prints_on_one_page(season, site, people, open_page):
    with writing(season, Author(None, "desk")) as writer:
        for offset in range(7 * 20):
            date = datetime.date(2026, 5, 3) + datetime.timedelta(offset)
            day = writer.create("weir_day", {"date": date, "site": site.id})
            for species in season.project.code_labels("species"):
                writer.create("weir_count", {"weir_day": day.id, "species": species, "count": 1000})
        writer.create("fish", {"weir_day": day.id, "species": "coho", "tag": "0123", "length": 600})
    work_now()
    page = open_page(people.viewer, f"{season.get_absolute_url()}export/weekly/")
    weeks = page.get_by_role("group", name="Coho by statistical week").get_by_role("row")
    assert "91,000" in weeks.nth(1).inner_text() and "140,001" in weeks.last.inner_text()
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter"))) == 1
