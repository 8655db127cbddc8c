from pathlib import Path

import pytest

from tests.field.tablet import on_server
from weirlog.records.definitions import FORMS
from weirlog.records.reading import all_records, stored_records


@pytest.mark.browser
@pytest.mark.parametrize("seed", [pytest.param(20090814, marks=pytest.mark.server), 314159, 8675309])
def test_tablets_and_server_agree_after_dropped_repeated_and_reordered_requests(season, site, tablet, seed):
    root = tablet.page.locator("script").get_attribute("src").removesuffix("main.js")
    tablet.page.evaluate(Path(__file__).with_name("stormy_day.js").read_text() + "null")
    day = {"season": str(season.id), "site": str(site.id), "date": str(season.today())}
    outcome = tablet.page.evaluate("day => stormyDay(day)", {**day, "root": root, "seed": seed, "steps": 250})

    records = {
        record.id: {"version": record.version, "voided": record.voided, "values": record.values}
        for form in FORMS.values()
        for record in stored_records(form, all_records(season, form.name))
    }
    assert min(outcome["mishaps"].values()) > 0
    for holdings in outcome["tablets"]:
        assert holdings == {"queued": 0, "records": records}
    assert len(on_server(season, "weir_day")) == 1
    assert on_server(season, "weir_count", "count") == [(outcome["pink"],)]
    tags = all_records(season, "fish").values_list("tag", flat=True)
    assert sorted(map(int, tags)) == list(range(1, outcome["fish"] + 1))
