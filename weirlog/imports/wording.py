"""What a header's words say, taken one by one: "Wild coho thru gate", "Mean FL", "Redd no."."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.dates import is_year
from weirlog.imports.layouts import vocabulary as known
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.words import stretches, words
from weirlog.records.definitions import FORMS, Values

_SPECIES, _MATURITY = (FORMS["fish"].by_name[name] for name in ("species", "maturity"))
_HOUR = re.compile(
    r"(?:h(?:ou)?r? ?|x)?([01]?\d|2[0-4])(?:[:.h]?00)(?::00)?(?: ?(?:-|–|to) ?\d\d?[:.]?\d\d)?", re.IGNORECASE
)
_QUANTITY = re.compile(r"\d+ ?-?(mm|cm|in|inch|inches|min|mins|minutes?|h|hrs?|hours?)\b", re.IGNORECASE)
_NUMBERING = {"number", "no", "num", "nbr", "id"}
_BEFORE_A_PLACE = {"in", "at", "on", "by", "for", "from", "this", "the"}
_PLACES = {"river", "creek", "lake", "bay"}
_WATERS = {"river", "creek", "stream", "run", "season", "year"}
_CLASSES = {"age", "over", "under"}
_REPHRASED = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in {
        r"\b((season|year|run)\W)?(to\W?date|so far)\b": " cumulative ",
        r"\b(last|prev|previous|prior)\W*(yr|year|season)\b|\b(yr|year) (ago|before)\b": " last year ",
        r"\bh[2₂][o0]\b": " water ",
        r"[°º]": " degrees ",
        r"\b(lower|low|upper)\W*(80|90|95|bound|limit)\b": " ci ",
        r"\b(unk|unknown|undetermined) (sex|origin|clip|mark)\b|\b(unk|unkn|unsexed)\b": " unknown ",
        r"^n(?=fish|live|dead|redd)": "n ",
        r"\bper day\b": " daily ",
        r"\b([0-9])\+": r" age \1 ",
        r"[<≤]=?(?= ?[0-9])": " under ",
        r"[>≥]=?(?= ?[0-9])": " over ",
    }.items()
]
# By their first letter and consonants, which is how crews shorten them.
_OFTEN_SHORTENED = {
    word[0] + re.sub("[aeiou]", "", word[1:]): word
    for word in ("unmarked", "recaptured", "released", "upstream", "downstream", "carcasses", "hatchery")
}
_THINGS = {"fish", "redd", "nest", "carcass", "specimen"}
_PLAIN = known.FILLER | known.FISH | known.WHOLE | known.RUNNING | known.AMONG
_WORDS = {
    *(_PLAIN | known.HANDLED | known.SIDES | known.OF_A_SIDE | known.GEAR),
    *(*known.NOT_FISH, *known.SELDOM_FISH, *known.TALLY_WORDS, *known.OTHER_FISHES),
    *(word for values in known.SPLITS.values() for word in values),
}


@dataclass
class Wording:
    """`group` may name fields that the layout lacks, since they still tell one column from another.

    `rest` holds the words that say nothing certain, and `not_fish` is why the column holds none.
    That is `unsure` where its words have other uses, as in "Bear Creek" or "Fall run".
    `numbers` is the thing that it may be a serial number of.
    """

    group: Values = field(default_factory=dict)
    tally: str = ""
    rest: list[str] = field(default_factory=list)
    not_fish: str = ""
    of_fish: bool = False
    whole: bool = False
    running: bool = False
    among: bool = False
    dead: bool = False
    numbers: str = ""
    unsure: bool = False

    @property
    def handled(self) -> bool:
        return not known.HANDLED.isdisjoint(self.rest)


class WordReader:
    def __init__(self, layout: Layout, codebook: Codebook) -> None:
        self._layout = layout
        self._codebook = codebook
        self._kinds = layout.by_name["kind"].choices if "kind" in layout.by_name else {}
        self._seen: dict[str, Wording] = {}

    def wording(self, header: str) -> Wording:
        if header not in self._seen:
            self._seen[header] = self._read(header)
        return self._seen[header]

    def _read(self, header: str) -> Wording:
        if (hour := _HOUR.fullmatch(header)) and not (header.isdigit() and header.startswith(("19", "20"))):
            return Wording({"time": f"{int(hour[1]) % 24:02}:00"}, of_fish=True)
        parts = [part for word in words(_plainer(header)) for part in self._uncompounded(_in_full(word))]
        found = Wording(
            whole=not known.WHOLE.isdisjoint(parts),
            running=not known.RUNNING.isdisjoint(parts),
            among=not known.AMONG.isdisjoint(parts),
            dead=any(
                "mort" in word or known.SPLITS["kind"].get(word) in ("dead", "mortality") for word in parts
            ),
        )
        if parts and parts[0] in _THINGS and set(parts[1:]) <= _NUMBERING:
            found.numbers = parts[0]
        elif parts[-1:] == ["id"] and _THINGS.intersection(parts[-2:]):
            found.numbers = parts[-2]
        rest = self._take_splits(self._take_tally(parts, found), found)
        found.of_fish = bool(found.tally or found.group or found.whole) or not known.FISH.isdisjoint(parts)
        found.rest = self._take_side([word for word in rest if word not in _PLAIN], found)
        found.of_fish |= found.running and not found.rest
        _judge(parts, found)
        return found

    def _uncompounded(self, word: str) -> Sequence[str]:
        """The two words of "totalcatch"."""

        def is_word(text: str) -> bool:
            return (text in _WORDS and (len(text) > 2 or text == "id")) or (
                len(text) > 3 and self._species(text) is not None
            )

        cuts = () if word in _WORDS or self._species(word) else range(2, len(word) - 1)
        return next(
            ((word[:at], word[at:]) for at in cuts if is_word(word[:at]) and is_word(word[at:])), [word]
        )

    def _take_tally(self, parts: list[str], found: Wording) -> list[str]:
        """Of "Live fish on redds" or "Marked fish recaptured", the word that says what is counted."""
        tallies = self._layout.tallies
        named = [(at, known.TALLY_WORDS.get(word, "")) for at, word in enumerate(parts)]
        named = [(at, name) for at, name in named if name in tallies and "on" not in parts[:at]]
        if not named:
            return parts
        found.tally = "recaptured" if "recaptured" in dict(named).values() else named[0][1]
        if doing := {"holding", "spawning"}.intersection(parts):
            found.group["method"] = min(doing)
        elif found.tally == "live" and "on" in parts and known.TALLY_WORDS.get(parts[-1]) == "redds":
            found.group["method"], parts = "spawning", parts[:-1]
        return [word for at, word in enumerate(parts) if (at, found.tally) not in named]

    def _take_splits(self, parts: list[str], found: Wording) -> list[str]:
        rest = list(parts)
        for name in ("year", "species", *known.SPLITS):
            for start, end in stretches(len(rest)):
                of_a_place = name == "species" and _PLACES.intersection(rest[end : end + 2])
                if not of_a_place and (value := self._value(name, rest[start:end])) is not None:
                    found.group[name] = value
                    del rest[start:end]
                    break
        for word in list(rest) if found.group or found.tally else ():
            if word in known.INITIALS:
                found.group.setdefault(*known.INITIALS[word])
                rest.remove(word)
        return rest

    def _value(self, name: str, parts: list[str]) -> int | str | bool | None:
        text = "".join(parts)
        if name == "year":
            return int(text) if len(parts) == 1 and is_year(text) else None
        if name == "species":
            return (
                " ".join(parts)
                if text in known.OTHER_FISHES and not self._species(text)
                else self._species(text)
            )
        value = known.SPLITS[name].get(text)
        if name == "kind":
            # At a weir a dead fish is a mortality, and at a trap it is dead.
            value = "mortality" if value == "dead" and value not in self._kinds else value
            return value if value in self._kinds else None
        if name == "maturity" and value is None and text.isalpha():
            return self._codebook.find(_MATURITY, text)
        return value == "yes" if value and name == "adipose_clipped" else value

    def _species(self, text: str) -> str | None:
        usable = text.isalpha() and len(text) > 1 and text not in known.NOT_FISH
        return self._codebook.find(_SPECIES, text) if usable else None

    def _take_side(self, rest: list[str], found: Wording) -> list[str]:
        """Words that only say which of several parts this is, as "left bank", "gate 2" or "age 1" do."""
        nouns = known.OF_A_SIDE | (_CLASSES if found.of_fish else set())
        labels = [word for word in rest if word.isdigit() or len(word) == 1]
        numbered = (
            len(labels) == 1 and len(rest) > 1 and all(word in nouns for word in rest if word not in labels)
        )
        by_day = rest in (["day", "shift"], ["channel"]) or (
            rest == ["day"] and found.of_fish and not found.tally
        )
        marks = known.MARKED_OR_NOT if "passed_up" in self._kinds else set()
        if numbered or by_day:
            side = rest
        elif (known.SIDES | marks).intersection(rest):
            side = [word for word in rest if word in known.SIDES | known.OF_A_SIDE | marks]
        else:
            return rest
        found.group["method"] = " ".join(side)
        return [word for word in rest if word not in side]


def _in_full(word: str) -> str:
    """The "unmarked" of "unmk" or "unmrkd"."""
    for consonants, whole in _OFTEN_SHORTENED.items() if len(word) > 3 and word not in _WORDS else ():
        letters = iter(consonants)
        if word[:3] == consonants[:3] and all(letter in letters for letter in word):
            return whole
    return word


def _plainer(header: str) -> str:
    """The unit of "20 min count" or "Chinook over 660 mm" is not that of the column."""
    text = _QUANTITY.sub(lambda found: re.sub(r"\D", "", found[0]), header[:200]).replace("_", " ")
    for pattern, plain in _REPHRASED:
        text = pattern.sub(plain, text)
    return text


def _judge(parts: list[str], found: Wording) -> None:
    """Give the reason, if the words have one, that the column holds no fish."""
    # What follows "Fish sampled for" is why, and not what the column holds.
    end = next((at for at, word in enumerate(parts) if word in ("by", "for", "with", "during")), 0)
    about = parts[:end] if end and known.FISH.intersection(parts[:end]) else parts
    found.not_fish = next(_reasons(about, known.NOT_FISH), "")
    if found.not_fish:
        return
    # The last word of "Release site" or "Coho age" is what the column holds. Not so in "Coho in pool".
    last = parts[-1:] if found.rest[-1:] == parts[-1:] and _BEFORE_A_PLACE.isdisjoint(parts[-2:-1]) else []
    said = [word for word in last if word not in _WATERS] if found.of_fish or found.handled else found.rest
    found.not_fish = next(_reasons(said, known.SELDOM_FISH), "")
    if known.GEAR.intersection(parts[:1]) and parts[1:] and set(parts[1:]) <= _NUMBERING:
        found.not_fish = known.NOT_FISH["id"]
    elif found.not_fish:
        found.unsure = True


def _reasons(parts: Sequence[str], reasons: dict[str, str]) -> Iterator[str]:
    texts = ("".join(parts[start:end]) for start, end in stretches(len(parts), longest=2))
    return (reasons[text] for text in texts if text in reasons)
