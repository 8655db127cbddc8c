"""A crew member's hands and eyes on the app."""

import re
import time

from playwright.sync_api import expect

from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records, stored_records

LANDSCAPE = {"width": 1024, "height": 768}
TWO_FISH = [("0101", 601), ("0102", 602)]


def on_server(season, form_name, *names):
    """The season's live records, whole or as tuples of the named fields."""
    records = [each.values for each in stored_records(FORMS[form_name], live_records(season, form_name))]
    return [tuple(values[name] for name in names) for values in records] if names else records


def fish_on_server(season):
    return sorted(on_server(season, "fish", "tag", "length"))


class Tablet:
    def __init__(self, page, link):
        self.page = page
        self.link = link
        self._last_tapped = None
        self.status = page.locator(".bar .status")
        self.strip = page.locator(".strip")
        self.alarm = page.get_by_role("alertdialog", name="Not stored")
        self.notices = page.locator(".notices")

    def start(self, origin=None):
        self.page.goto(f"{origin or self.link.url}/field/")
        expect(self.page.get_by_role("heading", name="All forms")).to_be_visible()
        expect(self.status).to_have_text("All sent")
        self.page.evaluate("async () => { await navigator.serviceWorker?.ready; }")
        return self

    def go_offline(self):
        self.link.is_up = False
        self.page.evaluate("dispatchEvent(new Event('offline'))")
        expect(self.status).to_contain_text("Offline")

    def reconnect(self, expecting="All sent"):
        self.link.is_up = True
        self.page.evaluate("dispatchEvent(new Event('online'))")
        expect(self.status).to_have_text(expecting)

    def pull(self):
        self.go_offline()
        self.reconnect()

    def follow(self, name):
        self._change_screen(self.page.get_by_role("link", name=name).first.click)

    def go(self, address):
        self._change_screen(lambda: self.page.evaluate("hash => { location.hash = hash; }", address))

    def _change_screen(self, action):
        screen = self.page.locator("main > *").element_handle()
        action()
        screen.wait_for_element_state("hidden")
        self.lift_hand()

    def lift_hand(self):
        # A test can tap again sooner than a hand, and be taken for a glove's second landing.
        # A click on nothing ends the app's watch for one.
        self.page.evaluate("document.dispatchEvent(new MouseEvent('click'))")

    def tap(self, *names):
        for name in names:
            if name == self._last_tapped:
                self.lift_hand()
            self._last_tapped = name
            self.page.get_by_role("button", name=name, exact=True).tap()

    def read_tag(self, tag):
        # All of a reader's keys carry nearly one time, however slowly this machine hands them over.
        session = self.page.context.new_cdp_session(self.page)
        moment = time.time() + 0.1
        for key in [*tag, "Enter"]:
            text = {"text": key if len(key) == 1 else "\r"}
            session.send(
                "Input.dispatchKeyEvent", {"type": "keyDown", "key": key, "timestamp": moment, **text}
            )

    def box(self, name):
        return self.page.locator(f"input[name={name}]")

    def cell(self, number, column):
        return self.page.get_by_role("button", name=f"Fish {number} {column}:")

    def fill(self, **values):
        for name, value in values.items():
            self.box(name).fill(str(value))

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label, exact=True).select_option(label=option)

    def save(self):
        self.tap("Save")
        self.expect_saved()

    def save_and_leave(self, button="Save"):
        self._change_screen(lambda: self.tap(button))

    def expect_saved(self):
        expect(self.strip).to_have_attribute("data-state", re.compile("saved|warned"))

    def open_weir_day(self):
        self.follow("New weir day")
        self.save_and_leave()

    def open_set(self):
        self.follow("New capture event")
        self.choose("Location", "Inlet stream")
        self.save_and_leave()

    def enter_fish(self, sex, length):
        self.tap(sex)
        self.fill(length=length)
        self.save()

    def correct(self, line, **values):
        self.go("#/review")
        self.follow(line)
        self.fill(**values)
        self.save_and_leave()
