"""What crews and agencies write for each code, beside the code and label that a form gives it."""

from weirlog.imports.words import by_key, key, keys
from weirlog.records.definitions import Values
from weirlog.rules import tags

MISSING = {"", *keys("na, nan, null, nd, no data, missing, not recorded, not applicable, blank")}
UNKNOWN = set(
    keys("u, unk, unkn, unknown, undetermined, not determined, not sexed, not aged, not measured, none")
)
NOT_COUNTED = (
    r"(no|not) ?(count|survey|operat|fish(ed|ing)\b|sampl|check|run).*|n/?[cs]"
    r"|(weir |trap )?(closed|out|pulled|flood(ed)?|washed out|inoperable|inoperative)"
    r"|high water|(too )?turbid"
)
TAG_LOST = set(map(key, tags.LOST_TAG))
NO_TAG = set(map(key, tags.NO_TAG)) - {""}
NO_MARK = set(keys("0, n, no, none, no mark, unmarked, not marked, no clip, unclipped, false"))

BOOLEANS = {
    **dict.fromkeys(keys("1, y, yes, t, true, x, present"), True),
    **dict.fromkeys(keys("0, n, no, f, false, absent"), False),
}
FIELD_BOOLEANS: dict[str, dict[str, bool | None]] = {
    "recaptured": {
        **dict.fromkeys(keys("r, recap, recapture, recaptured"), True),
        **dict.fromkeys(keys("new, unmarked"), False),
    },
    "repeat": dict.fromkeys(keys("r, repeat"), True),
    "jack": {**dict.fromkeys(keys("j, jack"), True), **dict.fromkeys(keys("a, adult"), False)},
    # "Present" under this header may mean the fin or the clip, so it is asked.
    "adipose_clipped": {
        **dict.fromkeys(
            keys("clipped, clip, ad, ad clip, ad clipped, adipose clipped, adipose absent"), True
        ),
        **dict.fromkeys(keys("unclipped, intact, no clip, not clipped, adipose present, ad intact"), False),
        "present": None,
        "absent": None,
    },
}

# By code list, or by field name for a choice.
SPELLINGS = {
    "species": by_key(
        chinook="king, kings, chinooks, chin, chn, chnk, cn, ck, ks, tshawytscha, oncorhynchus "
        "tshawytscha, o tshawytscha",
        sockeye="red, reds, sockeyes, sock, sox, sk, blueback, nerka, oncorhynchus nerka, o nerka",
        coho="cohos, silver, silvers, co, kisutch, oncorhynchus kisutch, o kisutch",
        pink="pinks, humpy, humpie, humpies, humpback, pk, gorbuscha, oncorhynchus gorbuscha, o gorbuscha",
        chum="chums, dog, dogs, cm, keta, oncorhynchus keta, o keta",
        steelhead="sthd, stlhd, sth, sh, steelhead rainbow, oncorhynchus mykiss, o mykiss",
        dolly_varden="dolly, dollies, dv, general dolly varden, salvelinus malma",
        cutthroat="cutt, coastal cutthroat, oncorhynchus clarkii",
    ),
    "maturity": by_key(adult="adults", jack="jacks, jck", kelt="kelts", smolt="smolts"),
    "length_type": by_key(
        MEF="metf, meft, mefl, mideye to fork of tail, mideye fork, mideye to tail fork",
        FL="fork, fork length, snf, snout to fork of tail, tip of snout to fork of tail, snout fork",
        POF="postorbit to fork of tail, postorbital to fork",
        MEH="mehp, mideye to hypural plate",
        POH="pohl, postorbit to hypural plate, postorbital hypural, postorbital to hypural",
        TL="total",
    ),
    "gear": by_key(seine="beach seine", fish_wheel="wheel", hook_and_line="rod and reel, angling"),
    "tag_colour": by_key(grey="gray"),
    "survey_method": by_key(foot="walk, ground", air="aerial, helicopter, fixed wing", boat="raft, float"),
    "sex": by_key(F="female, females, fem, hen, hens, doe, 2", M="male, males, buck, bucks, 1"),
    "origin": by_key(wild="w, natural, natural origin, nor", hatchery="h, hatchery origin, hor"),
    "stage": by_key(
        marking="1, e1, event 1, first, mark, marked, tagging, capture",
        recovery="2, e2, event 2, second, recap, recapture, recaptured, inspection",
    ),
    "kind": by_key(
        passed_up="up, upstream, upriver, us, upbound, ascending, alive, passed upstream, passed, "
        "passage, live, counted, counted live, upstream migration, "
        "escapement, zero fish observed",
        passed_down="down, downstream, downriver, dn, dwn, ds, downbound, descending, passed "
        "downstream, downstream migration, fallback, fallbacks",
        mortality="mort, morts, mortalities, weir mortality, weir mortalities",
        carcass="carcasses, carcass count",
        removed="removal, removals, broodstock, harvested",
        unmarked="unclipped, new, maiden, live, alive",
        recaptured="recap, recaps, recapture, recaptures",
        wire_tagged="cwt, coded wire tagged, adipose clipped",
        dead="mort, morts, mortality, mortalities",
    ),
    "basis": by_key(
        counted="observed, actual, count, obs, measured",
        estimated="estimate, est, visual",
        calculated="interpolated, infilled, imputed, filled, modeled, extrapolated",
    ),
    "counted": by_key(
        live="alive, live fish, spawner, spawners",
        dead="carcass, carcasses, mort, dead fish",
        redds="redd, new redd, new redds, nest",
    ),
    "status": by_key(counted="full, complete", partial="incomplete", not_operating="closed, out, inoperable"),
    "state": by_key(
        fishing="ok, normal, functioning normally", stopped="not fishing, pulled, not functioning"
    ),
    "fate": by_key(released="live, alive, release", mortality="mort, died", sacrificed="killed"),
    "signal": by_key(live="alive, active", mortality="mort, dead, inactive"),
    "method": by_key(ground="foot", air="aerial, flight", station="fixed, tower"),
}

# Words that two forms give to different choices of the field "kind".
SECOND_MEANINGS = by_key(mortality="mort, morts, mortality, mortalities, dead, died")

# Words and initials that say what a row is only beside one another, by field. Each set needs its first.
TOGETHER: dict[str, tuple[dict[str, str], ...]] = {
    "kind": (
        {"in": "passed_up", "out": "passed_down"},
        {"inbound": "passed_up", "outbound": "passed_down"},
        {"u": "unmarked", "m": "recaptured", "r": "recaptured"},
        {"um": "unmarked", "m": "recaptured", "r": "recaptured"},
        {"unmarked": "unmarked", "marked": "recaptured"},
    ),
    "counted": ({"l": "live", "d": "dead", "c": "dead", "r": "redds"}, {"a": "live", "d": "dead"}),
    "basis": tuple({"e": "estimated", initial: "counted"} for initial in "aco"),
}

# One cell that settles more than its own field.
COMPOUND_KINDS: dict[str, Values] = {
    spelling: {"kind": "passed_up", **values}
    for listed, values in {
        "calculated, calculated value, interpolated": {"basis": "calculated"},
        "estimated, estimated live, estimate": {"basis": "estimated"},
        "closed, weir closed, weir closed on this date, not operating": {"status": "not_operating"},
        "not counted, no count": {"status": "not_counted"},
    }.items()
    for spelling in keys(listed)
}
