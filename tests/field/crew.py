"""A crew at a weir that keeps its paper sheet beside the tablet. The paper never looks at the screen."""

import contextlib
import random

STATUS, STRIP = "css=.bar .status", "css=.strip"
# Landings closer together than this are one tap of a wet glove.
BOUNCE_MS = 130
PLAIN = {
    "species": "coho",
    "tag_colour": "yellow",
    "mark_given": "LCOP",
    "adipose_clipped": False,
    "head_tag": None,
    "fate": "released",
    "weight": None,
}
UNTAGGED = {"tag": None, "tag_colour": None, "mark_given": None}
_SEXES = {"F": "Female", "M": "Male"}


def box(name):
    return f"css=input[name={name}]"


class Crew:
    def __init__(self, window, first_tag):
        self.window = window
        self.paper = []
        self.recorder = "crew"
        self.next_in_gun = first_tag
        self._river = random.Random(16)

    def tag_from_gun(self):
        self.next_in_gun += 1
        return f"{self.next_in_gun - 1:04d}"

    def write(self, sex, length, **facts):
        """Put a fish on the paper. It gets the gun's next tag, unless the facts give it another or none."""
        tag = facts.pop("tag") if "tag" in facts else self.tag_from_gun()
        self.paper.append({**PLAIN, "tag": tag, "sex": sex, "length": length, "by": self.recorder, **facts})

    def taps_for(self, sex, length):
        return _SEXES[sex], *str(length), "Save"

    def enter(self, sex, length, **facts):
        self.write(sex, length, **facts)
        self.window.tap_in_place(*self.taps_for(sex, length), may_scroll=True)
        self.see_last_row()

    def work(self, fish):
        """Plain fish, with eyes on the river. A button that moved between two of them would be missed."""
        run = [(self._river.choice("FM"), self._river.randint(480, 720)) for _ in range(fish)]
        for sex, length in run:
            self.write(sex, length)
        self.window.click_quickly([self.taps_for(*each) for each in run])
        self.see_last_row()

    def see_last_row(self):
        self.window.expect(f"Fish {len(self.paper)} length…")

    @contextlib.contextmanager
    def within(self, most_taps):
        before = self.window.taps
        yield
        assert self.window.taps - before <= most_taps

    def bounce_on(self, button):
        """Land twice, until the two are close enough for a bounce. Gives the number of taps that were meant.

        A busy machine may deliver the landings so far apart that they are two taps.
        """
        for stretched in range(20):
            self.window.run(
                "window.landings = [];"
                "window.listens ||= !addEventListener('click', (tap) => landings.push(tap.timeStamp), true)"
            )
            self.window.tap_in_place(button, button)
            first, second = self.window.until(
                lambda: self.window.run("return landings"), lambda seen: len(seen) == 2
            )
            if second - first < BOUNCE_MS:
                return 2 * stretched + 1
        raise AssertionError("The browser could not deliver two taps as quickly as a glove does.")

    def turn_to(self, link):
        """A link in the bar. These move when the status beside them changes, so a real tap could miss."""
        self.window.click_quickly([[link]])

    def go_home(self):
        self.window.tap("Back")
        self.window.expect("New capture event…")

    def open(self, address):
        self.window.run("location.hash = arguments[0]", address)
