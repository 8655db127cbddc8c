"""Each demo's Word and Excel files hold its dashboard's numbers, and the published ones."""

import html
import re

import pytest

from tests.exports.files import csv_rows, estimated, exported, styled, table_texts, word, workbook
from tests.fixtures.projects import client_of
from weirlog.accounts.models import User
from weirlog.projects.models import Project
from weirlog.reports.word.markup import TEXT_WIDTH

pytestmark = pytest.mark.server

# The leading estimate, and the start of a row in one of the published tables.
PUBLISHED = {
    "lost-river": (23_685, ["Females", "370", "283", "257", "4", "14,675"]),
    "steep-creek": (477, ["1", "30 Sep–4 Oct", "49", "0", "49"]),
    "coquille": (13_675, ["All fish", "750", "2,858", "156", "13,675"]),
    "deep-creek": (None, ["Total", "190", "1,295", "1,485"]),
    "salmon-lake": (None, []),
}


def page_rows(page):
    """The rows of a page's result tables, as they read."""
    return [
        [html.unescape(re.sub("<[^>]+>", "", cell)) for cell in cells]
        for row in re.findall("<tr>(.*?)</tr>", page)
        if (cells := re.findall('<td class="is-.*?">(.*?)</td>', row))
    ]


@pytest.fixture
def reported(load_demo, undrawn):
    """Loads a demo, checks its documents, and returns its latest season."""

    def load(slug):
        load_demo((slug,))
        season = Project.objects.get(slug=slug).seasons.first()
        check_documents(season, *PUBLISHED[slug])
        return season

    return load


def check_documents(season, estimate, published_row):
    page = client_of(User.objects.get(username="viewer")).get(season.get_absolute_url()).text
    lead = re.search(r'id="estimate".*?class="figure"><a [^>]*>([\d,]+)', page, re.DOTALL)[1]
    assert estimate is None or lead == f"{estimate:,}"

    document, book = word(season), workbook(season)
    rows = [row for table in table_texts(document) for row in table]
    assert lead in styled(document, "Abstract")[0]
    assert any(row[: len(published_row)] == published_row for row in rows)
    assert [row for row in page_rows(page) if row not in rows] == []
    assert all(sum(c.width.twips for c in table.columns) <= TEXT_WIDTH for table in document.tables)
    assert len(set(styled(document, "Reference"))) == len(styled(document, "Reference")) > 2
    assert ("Simulated data" in document.sections[-1].header.paragraphs[0].text) == season.simulated

    summary = [row for row in book["Summary"].values if isinstance(row[2], int | float)]
    assert f"{summary[0][2]:,.0f}" == lead
    captions = styled(document, "Caption")
    assert [book[caption.partition(".–")[0]]["A1"].value for caption in captions] == captions
    numbers = {round(v) for sheet in book for row in sheet.values for v in row if isinstance(v, int | float)}
    shown = {cell for row in page_rows(page) for cell in row if re.fullmatch(r"\d{1,3}(,\d{3})+", cell)}
    assert {int(cell.replace(",", "")) for cell in shown} <= numbers


@pytest.mark.parametrize("slug", ["lost-river", "salmon-lake"])
def test_a_two_event_demo_and_its_spas_table_have_the_same_recaptures(reported, slug):
    season = reported(slug)
    *released, _ = (line.split(b",") for line in exported(season, "spas")[0].splitlines())
    account = season.analyses.get(kind="two_event").shown_run.result["account"]
    assert sum(int(cell) for row in released for cell in row) == account["marked"]
    assert sum(int(cell) for row in released for cell in row[:-1]) == account["recaptured"]


def test_coquille_gives_each_event_its_own_range_of_dates(reported):
    first_cells = {row[0] for table in table_texts(word(reported("coquille"))) for row in table}
    assert {"19 Sep to 12 Nov", "19 Sep to 31 Dec"} <= first_cells


def test_steep_creek_and_its_mark_file_give_the_published_escapement(reported, tmp_path, capsys):
    season = reported("steep-creek")
    content, _ = exported(season, "mark")
    frequencies = [int(line.split()[-1][:-1]) for line in content.decode().splitlines() if line.endswith(";")]
    assert (len(frequencies), frequencies.count(-1)) == (344, 8)
    result = estimated(capsys, tmp_path / "steep.inp", content, "jolly-seber", "--replicates", "0")
    assert round(result["estimate"]) == 477


def test_deep_creek_and_its_btspas_columns_hold_the_published_totals(reported, tmp_path, capsys):
    season = reported("deep-creek")
    content, _ = exported(season, "btspas")
    rows = csv_rows(content)
    assert [sum(int(row[name]) for row in rows) for name in ("n1", "m2")] == [3397, 923]
    assert [row["first_day"] for row in rows if row["u2"] == "NA"] == ["2002-06-15"]
    result = estimated(
        capsys, tmp_path / "trap.csv", content, "trap", "--model", "spline", "--replicates", "500"
    )
    assert len(result["strata"]) == len(rows) and result["lower"] < 40_371 < result["upper"]
