"""One way to work a page in any engine. Taps and keys are the browser's own input.

A target is a control's name, the start of one followed by "…", or "css=" and a selector.
"""

import contextlib
import itertools
import math
import time
from pathlib import Path

from django.conf import settings
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.remote.command import Command

from tests.fixtures.projects import client_of

PATIENCE_S = 60
# A hand looks before it taps one place again. Any sooner, and the app would rightly see a glove's bounce.
_FINGERTIP_PX, _LOOK_S = 30, 0.45
_IN_PAGE = f"if (!window.inPage) {{ {Path(__file__).with_name('in_page.js').read_text(encoding='utf-8')} }}"
_KEYS = {
    "Enter": Keys.RETURN,
    "Tab": Keys.TAB,
    "Backspace": Keys.BACKSPACE,
    "Delete": Keys.DELETE,
    "Escape": Keys.ESCAPE,
    "ArrowUp": Keys.UP,
    "ArrowDown": Keys.DOWN,
    "ArrowLeft": Keys.LEFT,
    "ArrowRight": Keys.RIGHT,
}


class Window:
    def __init__(self, engine, driver):
        self.engine, self.driver = engine, driver
        # WebKitGTK's driver has no limit of its own, and a lost answer would hold up the whole run.
        driver.command_executor.client_config.timeout = 180
        self.taps = 0
        self._last_tap = (0, 0), 0

    def resize(self, width, height):
        """The size is the page's, without the browser's own bars."""
        more = self.run("return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.driver.set_window_size(width + more[0], height + more[1])

    def sign_in(self, server_url, user):
        # A cookie can be set only from a page of its site.
        if not self.driver.current_url.startswith(server_url):
            self.open(f"{server_url}/accounts/sign-in/")
        session = client_of(user).cookies[settings.SESSION_COOKIE_NAME]
        self.driver.add_cookie({"name": session.key, "value": session.value, "path": "/"})

    def open(self, url):
        self.driver.get(url)
        self.run(_IN_PAGE)

    def reload(self):
        # Firefox's driver reloads by force, past the service worker, as a crew's own reload does not.
        self.run("window.isLeaving = true; setTimeout(() => location.reload())")
        self.until(self._has_loaded_anew, what="a reload")
        self.run(_IN_PAGE)

    def _has_loaded_anew(self):
        # A script that meets the page as it goes is refused.
        with contextlib.suppress(WebDriverException):
            return self.run("return !window.isLeaving && document.readyState === 'complete'")

    def back(self):
        self.driver.back()

    @contextlib.contextmanager
    def second_tab(self):
        """The same page in another tab. It gives a function that turns from either tab to the other.

        WebKitGTK's driver never answers a real tap in the second tab, so use `click_quickly` there.
        """
        first, url = self.driver.current_window_handle, self.driver.current_url
        self.driver.switch_to.new_window("tab")
        second = self.driver.current_window_handle
        self.open(url)
        yield lambda: self.driver.switch_to.window(
            first if self.driver.current_window_handle == second else second
        )
        self.driver.switch_to.window(second)
        assert self.faults() == []
        self.driver.close()
        self.driver.switch_to.window(first)

    def run(self, script, *arguments):
        """The body of a function, whose promise is awaited if it returns one."""
        return self.driver.execute_script(script, *arguments)

    def _ask(self, expression, *arguments):
        answer = self.run(f"return window.inPage ? [{expression}] : null", *arguments)
        return (answer or self.run(f"{_IN_PAGE} return [{expression}]", *arguments))[0]

    def until(self, look, is_right=bool, what="the page"):
        deadline = time.monotonic() + PATIENCE_S
        while not is_right(seen := look()):
            assert time.monotonic() < deadline, (
                f"{self.engine} waited for {what}, and saw {seen!r}. The screen says: {self.text('css=body')}"
            )
            time.sleep(0.05)
        return seen

    def text(self, target):
        """What it shows, or None if it is not on the screen."""
        return self._ask("inPage.textOf(arguments[0])", target)

    def expect(self, target, words=""):
        """Wait until it is on the screen, and shows these words among others."""
        self.until(
            lambda: self.text(target),
            lambda seen: seen is not None and words in seen,
            f"“{words}” in {target}",
        )

    def tap(self, *targets):
        """Each in turn, once it is there, scrolling to it if need be."""
        for target in targets:
            self.tap_in_place(target, may_scroll=True)

    def tap_in_place(self, *targets, gap_ms=0, may_scroll=False):
        """As a practiced hand does: where they all are now, without looking again between the taps."""
        names = list(dict.fromkeys(targets))
        found = self._spots_of(names, may_scroll)
        spots = [found[names.index(target)] for target in targets]
        last_spot, last_time = self._last_tap
        if math.dist(spots[0], last_spot) < _FINGERTIP_PX:
            time.sleep(max(0, last_time + _LOOK_S - time.monotonic()))
        steps = []
        for before, (x, y) in itertools.pairwise([None, *spots]):
            steps += [{"type": "pause", "duration": gap_ms}] if before and gap_ms else []
            steps += [{"type": "pointerMove", "x": x, "y": y, "duration": 0}] if before != [x, y] else []
            steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._act(
            {"type": "pointer", "id": "finger", "parameters": {"pointerType": "mouse"}, "actions": steps}
        )
        self._last_tap = spots[-1], time.monotonic()
        self.taps += len(targets)

    def _spots_of(self, names, may_scroll):
        return self.until(
            lambda: self._ask(
                "arguments[0].map((each) => inPage.spotOf(each, arguments[1]))", names, may_scroll
            ),
            lambda spots: not any(isinstance(spot, str) for spot in spots),
            "somewhere to tap",
        )

    def click_quickly(self, groups):
        """For bulk, at a fraction of the cost of real taps. The page gets a turn between the groups."""
        self._spots_of(list({target for group in groups for target in group}), may_scroll=False)
        self.run("return inPage.clickQuickly(arguments[0])", groups)

    def type(self, *presses, gap_ms=0):
        """Names of keys, such as "Enter", are pressed, and other text is typed."""
        steps = []
        for key in "".join(_KEYS.get(each, each) for each in presses):
            steps += [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
            steps += [{"type": "pause", "duration": gap_ms}] if gap_ms else []
        self._act({"type": "key", "id": "keyboard", "actions": steps})

    def choose(self, target, option):
        """From a menu, which costs a hand two taps.

        It is done within the page. After a choice by Firefox's driver, the next taps often never arrive.
        """
        self.until(
            lambda: self._ask("inPage.choose(...arguments)", target, option), what=f"{option} in {target}"
        )
        self.taps += 2

    def _act(self, source):
        self.driver.execute(Command.W3C_ACTIONS, {"actions": [source]})

    def faults(self):
        """What this tab's scripts have thrown. A fault while a page is still loading is not seen."""
        return self._ask("inPage.faults()") if self.driver.current_url.startswith("http") else []

    def screenshot(self, path):
        self.driver.save_screenshot(str(path))
