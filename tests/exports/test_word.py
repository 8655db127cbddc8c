import io

import docx
import pytest
from django.utils import timezone
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from tests.exports.files import HOSTILE, enter_week, styled, table_texts, word
from tests.fixtures.projects import enter
from tests.fixtures.studies import correct, enter_study
from weirlog.analysis.services import mark_final
from weirlog.exports import making
from weirlog.jobs.models import SILENCE_MEANS_DEATH, Job
from weirlog.records.services import Author, writing
from weirlog.reports.blocks import Column, Table
from weirlog.reports.word.document import WordDocument
from weirlog.reports.word.equations import equation
from weirlog.reports.word.markup import TEXT_WIDTH
from weirlog.reports.word.tables import MOST_ROWS, table_markup


def notices(season):
    return " ".join(styled(word(season), "Notice"))


def finalise(season):
    analysis = season.analyses.get(kind="two_event")
    mark_final(analysis, analysis.latest_run, None)


def laid_out(table):
    document, stream = WordDocument("Test", author=""), io.BytesIO()
    document.add(table_markup(table))
    document.save(stream)
    return docx.Document(stream)


def test_a_report_is_made_of_parts_that_word_can_edit(season):
    enter_study(season)
    document = word(season)
    body = document.element.body
    headings = styled(document, "Heading 1")
    assert headings[:6] == [
        "Abstract",
        "Introduction",
        "Methods",
        "Results",
        "Discussion",
        "References cited",
    ]
    assert styled(document, "toc 1") == [f"{heading}\t" for heading in headings]
    assert "999 fish" in styled(document, "Abstract")[0]

    captions = styled(document, "Caption")
    assert captions[0].startswith("Table 1.–") and "Bear Creek" in captions[0] and "2026" in captions[0]
    assert sorted(styled(document, "table of figures")) == sorted(f"{caption}\t" for caption in captions)
    fields = [text.split() for text in body.xpath("//w:instrText/text()")]
    assert sum(field[0] == "SEQ" for field in fields) == len(captions)
    bookmarks = body.xpath("//w:bookmarkStart/@w:name")
    assert len(set(bookmarks)) == len(bookmarks)
    assert {field[1] for field in fields if field[0] in ("REF", "PAGEREF")} <= set(bookmarks)
    assert set(body.xpath("//w:pStyle/@w:val")) <= {style.style_id for style in document.styles}
    assert len(body.xpath("//w:tr[1]/w:trPr/w:tblHeader")) == len(document.tables)
    assert body.xpath("//m:oMath//m:f")

    pictures = [part.image for part in document.part.related_parts.values() if hasattr(part, "image")]
    assert pictures and all(picture.px_width / 6.5 >= 300 for picture in pictures)
    assert all(body.xpath("//wp:docPr/@descr"))


def test_it_says_draft_until_the_run_is_final(season, undrawn):
    enter_study(season)
    draft = word(season)
    assert draft.paragraphs[0].text == draft.sections[-1].header.paragraphs[0].text == "Draft"
    finalise(season)
    final = word(season)
    assert "draft" not in final.element.xml.lower() + final.sections[-1].header.paragraphs[0].text.lower()


def test_it_waits_for_records_that_are_not_yet_analysed(season, undrawn):
    enter_study(season, compute=False)
    assert "999 fish" in styled(word(season), "Abstract")[0]


def test_it_takes_over_an_analysis_whose_server_died(season, undrawn):
    enter_study(season, compute=False)
    Job.objects.update(state=Job.State.RUNNING, alive_at=timezone.now() - 2 * SILENCE_MEANS_DEATH)
    assert "999 fish" in styled(word(season), "Abstract")[0]


def test_it_says_so_when_it_cannot_wait(season, undrawn, monkeypatch):
    enter_study(season, compute=False)
    Job.objects.update(state=Job.State.RUNNING)
    monkeypatch.setattr(making, "PATIENCE_SECONDS", 0)
    assert "still being analysed" in notices(season)


def test_a_final_result_that_the_records_have_overtaken_says_so(season, undrawn):
    marked, *_ = enter_study(season)
    finalise(season)
    assert "changed since" not in notices(season)
    correct(season, marked, count=399)
    document = word(season)
    assert "estimated at 999 fish" in styled(document, "Abstract")[0]
    assert "They now give 1,999." in " ".join(styled(document, "Notice"))


def test_a_result_whose_records_are_gone_says_so(season, undrawn):
    marked, *_ = enter_study(season)
    with writing(season, Author(None, "desk")) as writer:
        writer.void("fish", marked.id)
    assert "the present records give none" in notices(season)


def test_a_season_with_nothing_in_it_has_a_report_that_says_so(season):
    assert "No analysis has a result yet" in notices(season)


def test_open_flags_are_listed_and_tags_keep_their_zeros(season, weir_day, undrawn):
    for _ in range(2):
        enter(season, "fish", weir_day=weir_day.id, species="coho", tag="0123")
    document = word(season)
    assert "1 open flag" in " ".join(styled(document, "Notice"))
    flags = next(table for table in table_texts(document) if table[0] == ["Date", "Check", "Finding"])
    assert flags[1][:2] == ["20 Aug", "Duplicate tag"] and "0123" in flags[1][2]


def test_estimated_days_have_a_lettered_footnote(season, site, undrawn):
    enter_week(season, site)
    document = word(season)
    daily = next(table for table in table_texts(document) if table[0][:2] == ["Date", "Weir"])
    assert [row[0] for row in daily if row[0].endswith("a")] == ["24 Auga"]
    assert "a Not counted in full; estimated from the days on either side." in styled(document, "Table Note")


def test_users_text_stays_text_in_tables_prose_and_figures(season, project):
    project.name = project.agency = season.notes = f"{HOSTILE}\x07"
    project.codes.filter(code="coho").update(label=f"{HOSTILE}\x07")
    site = project.sites.create(name=f"{HOSTILE}\x07")
    event = enter(season, "capture_event", date="2026-08-01", site=site.id)
    enter(season, "fish", capture_event=event.id, species="coho", sex="F")
    project.save()
    document = word(season)
    assert HOSTILE in styled(document, "Title")[0]
    assert HOSTILE.splitlines()[0] in styled(document, "Body Text")
    assert table_texts(laid_out(Table("t", "T", [Column(HOSTILE, "text")], [[HOSTILE]]))) == [[[HOSTILE]] * 2]


def test_a_table_too_wide_for_the_page_goes_on_beneath_its_first_column():
    columns = [Column("Stratum", "text"), *(Column(f"Week {week}") for week in range(30))]
    document = laid_out(Table("t", "T", columns, [["x" * 300, *range(1_000_000, 1_000_030)]]))
    assert all(sum(column.width.twips for column in table.columns) <= TEXT_WIDTH for table in document.tables)
    panels = table_texts(document)
    assert {panel[0][0] for panel in panels} == {"Stratum"}
    assert [cell for panel in panels for cell in panel[1][1:]] == [f"1,000,{n:03}" for n in range(30)]


def test_a_table_that_is_cut_short_says_so_and_keeps_its_total():
    document = laid_out(Table("t", "T", [Column("Fish")], [[1]] * (MOST_ROWS + 1), total=[MOST_ROWS + 1]))
    assert table_texts(document)[0][-2:] == [["1"], ["2,001"]]
    assert "The first 2,000 of 2,001 rows" in styled(document, "Table Note")[0]


def outline(element):
    """OMML in brief: each structure's name, with its parts in brackets."""
    name = element.tag.rpartition("}")[2]
    if name == "t":
        return element.text
    parts = [outline(child) for child in element if not child.tag.endswith("Pr")]
    is_structure = name in ("f", "acc", "nary", "d", "rad", "sSub", "sSup", "sSubSup")
    return f"{name}[{'|'.join(parts)}]" if is_structure else "".join(parts)


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\hat{N} = \frac{M C}{R}", "acc[N]=f[MC|R]"),
        (r"(R + 1)^2 (R + 2)", "sSup[d[R+1]|2]d[R+2]"),
        (r"\sum_{i=1}^{s} (a_i - b) c + d", "nary[i=1|s|d[sSub[a|i]−b]c]+d"),
        (r"\mathrm{var}(\bar{x}_j^2) < \sqrt{n}", "vard[sSubSup[acc[x]|j|2]]<rad[|n]"),
        (r"\left[ u \right] \sim v", "d[u]∼v"),
    ],
)
def test_equations_keep_their_structure(latex, expected):
    assert outline(parse_xml(f"<w:p {nsdecls('w', 'm')}>{equation(latex)}</w:p>")) == expected
