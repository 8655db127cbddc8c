"""Make up a story from a seed, and cut one that fails down to what matters."""

import random

TABLETS = ("A", "B", "C")
INSTALLATIONS = ("server", "laptop")


def story_of(seed):
    return _Teller(random.Random(seed)).story()


def shrunk(story, still_fails):
    """Drop runs of lines, ever shorter, until no single line can go."""
    size = max(len(story) // 2, 1)
    while True:
        length = len(story)
        for start in reversed(range(0, length, size)):
            if still_fails(shorter := story[:start] + story[start + size :]):
                story = shorter
        if size == 1 and len(story) == length:
            return story
        size = max(size // 2, 1)


class _Teller:
    """Each method gives the lines for now, and then any that follow from it at some later time."""

    def __init__(self, chance):
        self._chance, self._pick = chance, chance.choice
        # Few subjects, so that people get in each other's way.
        self._days = self._pick([["day 1"], ["day 1"], ["day 1", "day 2"]])
        self._people = [*TABLETS, *TABLETS, *self._pick([(), INSTALLATIONS, INSTALLATIONS])]
        self._fish = self._snapshots = 0

    def story(self):
        chance = self._chance
        # Each story leaves some kinds of step out, which lets the others pile up.
        usual = {self.tally: 5, self.sync: 1.5}
        others = {self.total: 3, self.fish: 6, self.day: 1, self.mishap: 3, self.machine: 1}
        others |= {self.queue_file: 1.5, self.archive: 1, self.snapshot: 1.5}
        weights = usual | {kind: weight for kind, weight in others.items() if chance.random() < 0.7}
        kinds = chance.choices(list(weights), list(weights.values()), k=chance.randint(10, 22))
        # A real restore takes as long as ten whole stories.
        if chance.random() < 0.02:
            kinds.insert(chance.randrange(len(kinds) // 2), self.backup)
        timed = [(-1, f"replies hold at most {self._pick([1, 2])} records")] if chance.random() < 0.25 else []
        for moment, kind in enumerate(kinds):
            # A rollback must have something to destroy.
            gaps = (4, 8, 16) if kind in (self.snapshot, self.backup) else (0.1, 4, 12)
            for lines in kind():
                timed.append((moment, lines))
                moment += self._pick(gaps) * chance.uniform(0.5, 1)
        return [line for _, lines in sorted(timed) for line in lines.splitlines()]

    def tally(self):
        yield self._deed(f"adds {self._pick([1, 1, -1, 7, 25, 60])} to {self._line()}")

    def total(self):
        yield self._deed(
            f"sets the count of {self._line()} to {self._chance.randint(1, 9) * 1000}", looks=0.7
        )

    def fish(self):
        if not self._fish or self._chance.random() < 0.1:
            self._fish += 1
            yield self._deed(f"enters fish {self._fish} on {self._pick(self._days)}", sends=0.9)
            return
        fish = f"fish {self._chance.randint(1, self._fish)}"
        length = f"sets the length of {fish} to {self._chance.randint(600, 604)}"
        sex = f"sets the sex of {fish} to {self._pick('FM')}"
        yield self._deed(self._pick([length, length, sex, f"voids {fish}", f"restores {fish}"]), looks=0.5)

    def day(self):
        day, depth = self._pick(self._days), self._chance.randint(41, 43)
        deeds = [f"opens {day} with a depth of {depth}", f"sets the water_depth of {day} to {depth}"]
        yield self._deed(self._pick(deeds))

    def sync(self):
        yield f"{self._pick(TABLETS)} syncs"

    def mishap(self):
        mishap = self._pick(["dropped", "unanswered", "repeated", "delayed"])
        yield f"{self._pick(TABLETS)} syncs, but request {self._pick([1, 1, 2])} is {mishap}"
        for _ in range(2 if mishap == "delayed" else 0):
            yield f"the {self._pick(['oldest', 'newest'])} delayed request arrives"

    def machine(self):
        whose, hours = self._pick(TABLETS + INSTALLATIONS), self._pick([-9000, -24, -1, 1, 9000])
        yield self._pick([f"{whose}'s clock jumps {hours} hours", f"{self._pick(TABLETS)} restarts"])

    def queue_file(self):
        yield f"{(who := self._pick(TABLETS))} saves a queue file"
        for where in self._chance.sample(INSTALLATIONS, self._pick([1, 1, 2])):
            yield f"{where} takes {who}'s queue file"

    def archive(self):
        here, there = self._chance.sample(INSTALLATIONS, 2)
        yield f"{here} exports an archive"
        yield f"{there} loads {here}'s archive"

    def snapshot(self):
        self._snapshots += 1
        where, number = self._pick(["server", *INSTALLATIONS]), self._snapshots
        yield f"{where} takes snapshot {number}"
        for _ in range(self._pick([1, 1, 2])):
            yield f"{where} is rolled back to snapshot {number}"

    def backup(self):
        yield f"{(where := self._pick(['server', *INSTALLATIONS]))} is backed up"
        yield f"{where} is restored from its backup"

    def _deed(self, words, *, looks=0, sends=0.5):
        """`looks` and `sends` are the chances that a tablet syncs just before it, and just after."""
        who = self._pick(self._people)
        before, after = (who in TABLETS and self._chance.random() < odds for odds in (looks, sends))
        return "\n".join([*[f"{who} syncs"] * before, f"{who} {words}", *[f"{who} syncs"] * after])

    def _line(self):
        return f"{self._pick(self._days)}'s coho"
