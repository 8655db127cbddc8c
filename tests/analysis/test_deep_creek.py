"""The Deep Creek demo, from its records to the thesis's tables (Eskelin 2004)."""

import pytest
import vl_convert

from tests.fixtures.projects import client_of
from weirlog.accounts.models import User
from weirlog.analysis.results import shown_run
from weirlog.projects.models import Project
from weirlog.records.models import Flag
from weirlog.reports.blocks import Chart, Table
from weirlog.reports.charts import full_spec
from weirlog.reports.formats import cell_value
from weirlog.reports.sections import section_of


def blocks(season, kind):
    run, section = shown_run(season, kind, "coho"), section_of(kind)
    found = [b for b in (*section.results(run), *section.appendices(run)) if isinstance(b, Table | Chart)]
    assert len({block.key for block in found}) == len(found)
    return {block.key: block for block in found}


def test_the_demo_reproduces_the_study_from_its_records(load_demo):
    load_demo(("deep-creek",))
    latest, first = Project.objects.get(slug="deep-creek").seasons.all()
    client = client_of(User.objects.get(username="viewer"))
    assert latest.year == 2002
    assert not Flag.objects.filter(season__project=latest.project).exists()
    assert "40,371" in client.get(latest.get_absolute_url()).text
    assert client.get(f"{latest.get_absolute_url()}analysis/trap/").status_code == 200

    trap, adults = blocks(latest, "trap"), blocks(latest, "smolt_adult")
    catches = [cell_value(row[2]) for row in trap["strata"].rows]
    assert catches == [1175, 1340, 949, 1215, 1871, 1426, 1394, 712, 290, 187, 101]
    assert trap["releases"].total[5:7] == [3397, 923]
    totals = {row[0]: row[1:3] for row in trap["treatments"].rows}
    assert (totals["Night"], totals["Day"]) == ([1698, 539], [1699, 384])
    wald = {row[0]: row[2] for row in trap["efficiency-terms"].rows}
    assert (wald["Release time × Turbidity class"], wald["Distance"]) == pytest.approx(
        (6.58, 0.17), abs=0.005
    )
    assert {row["name"]: row["estimate"] for row in adults["estimates"].rows} == pytest.approx(
        {
            "Day, 400 m": 55_301.4,
            "Day, 1,500 m": 58_654.4,
            "Night, 400 m": 33_826.1,
            "Night, 1,500 m": 36_888.2,
            "All releases": 40_371.2,
            "Smolt-adult": 57_672.9,
        },
        abs=0.05,
    )
    assert shown_run(first, "smolt_adult", "coho").headline["estimate"] == pytest.approx(41_408.9, abs=0.05)
    assert blocks(first, "trap")["catch-by-day"].total[1:4:2] == [4785, 2538]
    for chart in (block for block in (*trap.values(), *adults.values()) if isinstance(block, Chart)):
        assert "<path" in vl_convert.vegalite_to_svg(full_spec(chart, width=600))
