"""The words of which headers are made, for those that no list of names could hold."""

from weirlog.imports.words import by_key, keys


def _set(listed: str) -> frozenset[str]:
    return frozenset(keys(listed))


def _reasons(listed: dict[str, str]) -> dict[str, str]:
    return {word: reason for reason, spellings in listed.items() for word in keys(spellings)}


# Say nothing, one way or the other.
FILLER = _set(
    "of, the, in, at, on, by, to, for, and, a, from, into, that, were, was, number, numbers, no, nos, num, "
    "nbr, n, daily, today, todays, all, new, each, value, amount, raw, actual, only, x"
)
FISH = _set(
    "fish, salmon, trout, salmonids, count, counts, cnt, counted, tally, tallied, qty, quantity, "
    "individuals, "
    "catch, catches, caught, captured, captures, trapped, passed, passing, pass, passage, escapement, esc, "
    "escape, through, thru, seen, observed, obs, sighted, spawner, spawners, migrants, outmigrants, "
    "emigrants, returns, arrivals, abundance, enumerated, live, alive, livebox, net, unmeasured"
)
WHOLE = _set("total, totals, tot, ttl, sum, combined, both, overall, subtotal")
RUNNING = _set("cum, cumul, cuml, cumm, cumulative, cummulative, cumsum, accum, accumulated, running, ytd")
AMONG = _set("subset, which, incl, included, thereof")
# Such fish may be among those counted, or on top of them.
HANDLED = _set(
    "sampled, samples, handled, measured, tagged, tags, marked, marks, released, scales, aged, examined, "
    "inspected, scanned, checked, biosampled, weighed"
)
# Columns that differ in these hold different fish.
SIDES = _set(
    "left, right, north, south, east, west, lb, rb, nearshore, offshore, near, far, am, pm, morning, "
    "afternoon, evening, night, nighttime, daytime, main, large, medium, small"
)
OF_A_SIDE = _set("bank, side, shore, channel, ladder, fishway, day, tower, chute, trap, gate, wheel, shift")
# At a weir these divide the fish too. At a trap, the marked ones are recaptures.
MARKED_OR_NOT = _set("marked, unmarked, tagged, untagged")
GEAR = _set(
    "weir, fence, video, camera, sonar, didson, aris, tower, trap, ladder, fishway, counter, resistivity, "
    "vaki, riverwatcher, manual, wheel, fishwheel, seine, gillnet, aerial, foot, snorkel, rst, fyke, "
    "gate, box"
)
PERIODS = _set("hour, hr, period, shift, interval")

# By field, each value and the words for it. Those that the code lists know need not be here.
SPLITS: dict[str, dict[str, str]] = {
    "sex": by_key(F="female, females, fem, hen, hens, doe, does", M="male, males, buck, bucks, cock, cocks"),
    "origin": by_key(
        wild="wild, natural, nat, nor, natural origin", hatchery="hatchery, hatch, hat, hor, hatchery origin"
    ),
    "adipose_clipped": by_key(
        yes="clipped, clip, clips, ad, ad clip, ad clips, ad clipped, adipose clipped, adipose clip, "
        "fin clipped, adipose absent, ad absent, no adipose",
        no="unclipped, intact, no clip, not clipped, non clipped, adipose intact, adipose present, "
        "ad present, ad intact, no ad clip",
    ),
    "basis": by_key(
        estimated="estimated, estimate, est", calculated="calculated, interpolated, infilled, imputed, filled"
    ),
    "maturity": by_key(
        adult="adult, adults", jack="jack, jacks, grilse", juvenile="juvenile, juveniles, juv, juve, yoy"
    ),
    "kind": by_key(
        passed_up="up, upstream, upriver, ups",
        passed_down="down, downstream, downriver, downs, fallback, fallbacks, fell back",
        mortality="mort, morts, mortality, mortalities, dead, died, deaths",
        carcass="carcass, carcasses",
        removed="removed, removals, broodstock, brood stock, for brood, harvested, harvest, killed, culled, "
        "sacrificed",
        dead="mort, morts, mortality, mortalities, dead, died, deaths",
    )
    | by_key(
        recaptured="recap, recaps, recapture, recaptures, recaptured",
        unmarked="unmarked, maiden",
    ),
}
# One letter is a word only beside other words about fish, as in "Coho M".
INITIALS = {"m": ("sex", "M"), "f": ("sex", "F"), "w": ("origin", "wild"), "h": ("origin", "hatchery")}
TALLY_WORDS = by_key(
    live="live, alive, lives, living, holding, spawning",
    dead="dead, deads, carcass, carcasses, carcs, mort, morts, mortality, mortalities",
    redds="redd, redds, nest, nests",
    released="released, release, releases, rel",
    marked="marked, marks, tagged, clipped, dyed",
    recaptured="recap, recaps, recapture, recaptures, recaptured, recovered, recoveries, recaught",
    unmarked="unmarked, untagged, unclipped, maiden",
    inspected="inspected, examined",
)
OTHER_FISHES = _set(
    "grayling, whitefish, sheefish, cisco, pike, pikeminnow, burbot, lamprey, lampreys, sucker, suckers, "
    "sculpin, sculpins, stickleback, dace, chub, shiner, minnow, shad, smelt, eulachon, herring, "
    "alewife, eel, "
    "eels, bass, perch, walleye, carp, catfish, sunfish, sturgeon, char, kokanee, rainbow, rainbows, "
    "rainbow trout, bull trout, brown trout, brook trout, lake trout, sea trout, atlantic, atlantic salmon"
)

# No column with one of these holds fish, whatever else its header says.
NOT_FISH = _reasons(
    {
        "a reading of the water or weather": "temp, temps, temperature, tmp, degrees, deg, celsius, "
        "fahrenheit, gauge, gage, level, stage height, height, depth, flow, flows, discharge, "
        "cfs, cms, "
        "cumecs, velocity, turbidity, turb, ntu, secchi, clarity, visibility, oxygen, ph, conductivity, "
        "salinity, weather, cloud, clouds, sky, wind, rain, rainfall, precip, precipitation, pressure, moon, "
        "tide, trend, debris, substrate, gravel, flowmeter",
        "a measurement": "length, lengths, len, fl, mef, weight, weights, wt, mass, width, girth, diameter, "
        "distance, mm, cm, ft, feet, inch, inches, kg, lbs, grams, km, meters, metres, volume, "
        "speed, biomass",
        "a position": "lat, latitude, lon, lng, longitude, utm, northing, easting, gps, waypoint, wpt, "
        "elevation, accuracy, mile, miles, rm, rkm, datum, coordinate, coordinates",
        "effort, or a setting of the gear": "hours, hrs, minutes, mins, seconds, sec, secs, days, duration, "
        "effort, rpm, rpms, revs, revolutions, rotations, cone, mesh, voltage, battery, observers, "
        "people, surveyors, anglers, boats",
        "a statistic": "mean, avg, average, median, min, max, minimum, maximum, percent, pct, perc, "
        "percentage, prop, proportion, ratio, rate, per, cpue, density, efficiency, se, sd, stdev, std, var, "
        "variance, cv, ci, lcl, ucl, lwr, upr, error, diff, difference, factor, probability, log, score",
        "a figure to compare with": "goal, target, forecast, projected, predicted, historic, historical, "
        "last year",
        "counted before": "old, previous, previously, prior, recount, recounts, recounted, resighted",
        "an identifier or code": "id, ids, uid, guid, objectid, fid, key, code, codes, serial, card, vial, "
        "book, page, photo, photos, version, permit, colour, color, flag",
        "a remark": "comment, comments, note, notes, remark, remarks",
    }
)
# Nor does one with these, unless its header also speaks of fish, as "Trap count" does.
SELDOM_FISH = _reasons(
    {
        "a part of the calendar or clock": "date, day, week, wk, month, year, yr, season, julian, doy, jday, "
        "time, hour, hr, minute, period, shift, start, end, stop, begin, stat, statweek, stratum, strata",
        "a label or code": "site, station, reach, section, segment, unit, district, area, zone, region, "
        "stream, river, creek, location, project, survey, visit, event, trial, trip, set, sample, "
        "record, row, "
        "line, file, entry, index, order, sequence, seq, group, batch, type, class, category, status, "
        "condition, quality, rating, usage, method, gear, observer, tag, pit, cwt, scale, dna, run, brood, "
        "age, stage, sex, species, origin, source, name, riffle, pool, transect, point, position",
        "a reading of the water or weather": "water, air, do, sun, staff, q",
        "a measurement": "size",
        "a position": "y, z, long",
        "effort, or a setting of the gear": "crew",
    }
)
