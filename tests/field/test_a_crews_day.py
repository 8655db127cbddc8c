"""A crew's day, in Chromium, WebKitGTK and Firefox."""

import contextlib

from tests.field.link import Link
from tests.field.tablet import on_server

STATUS = "css=.bar .status"


def test_a_day_offline_reaches_the_server(window, live_server, season, people):
    with contextlib.closing(Link(live_server.url)) as link:
        window.sign_in(link.url, people.crew)
        window.open(f"{link.url}/field/")
        window.expect("New weir day…")
        window.expect(STATUS, "All sent")
        window.run("return navigator.serviceWorker.ready.then(() => null)")

        link.is_up = False
        window.reload()
        window.expect(STATUS, "Offline")
        window.tap("New weir day…", "Save")
        window.expect("Female")
        window.tap_in_place("Female", *"612", "Save")
        window.expect(STATUS, "2 waiting")
        window.reload()
        window.tap_in_place("Male", *"585", "Save")
        window.expect(STATUS, "3 waiting")
        assert on_server(season, "fish") == []

        link.is_up = True
        window.reload()
        window.expect(STATUS, "All sent")
    assert on_server(season, "fish", "tag", "sex", "length") == [("0101", "F", 612), ("0102", "M", 585)]
