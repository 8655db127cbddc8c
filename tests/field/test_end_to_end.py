import pytest
from playwright.sync_api import expect

from tests.fixtures.projects import enter


@pytest.mark.browser
def test_fish_entered_offline_change_the_estimate_on_an_open_dashboard(
    season, site, people, worker, tablet, open_page
):
    season.kind = "two_event"
    season.save()
    day = enter(season, "weir_day", date=season.today(), site=site.id)
    for number in range(101, 200):
        enter(season, "fish", weir_day=day.id, species="coho", tag=f"{number:04d}")
    seine = enter(season, "capture_event", date=season.today(), stage="recovery")
    enter(season, "fish", capture_event=seine.id, species="coho", recaptured=False, count=40)
    for number in range(101, 110):
        enter(season, "fish", capture_event=seine.id, species="coho", recaptured=True, tag=f"{number:04d}")
    estimate = open_page(people.biologist, season.get_absolute_url()).locator("#estimate .figure")
    # Chapman: (99 + 1)(49 + 1) / (9 + 1) - 1
    expect(estimate).to_have_text("499")

    tablet.page.reload()
    expect(tablet.status).to_have_text("All sent")
    tablet.go_offline()
    tablet.open_set()
    tablet.enter_fish("Female", 612)
    tablet.enter_fish("Male", 585)
    tablet.tap("Recapture", *"0150")
    tablet.save()
    expect(tablet.status).to_have_text("Offline · 4 waiting")
    expect(estimate).to_have_text("499")

    tablet.reconnect()
    # (99 + 1)(52 + 1) / (10 + 1) - 1 = 480.8
    expect(estimate).to_have_text("481")
