"""Other names for each field's column, beside its own name and label.

Names after a "|" are looser, and give way to a column with a name before it.
"""

COLUMN_NAMES = {
    "date": "sample date, sampling date, count date, survey date, capture date, catch date, date sampled, "
    "date counted, date time, visit time, visit date, obs date, observation date, month day, day month"
    "| timestamp, dates, event date, tag date, tagging date, date tagged, recapture date, recovery date",
    "year": "yr, sample year, count year | run year, return year",
    "month": "mo, mon",
    "day_of_year": "julian, julian day, julian date, date julian, day julian, julian day of year, jday, "
    "jdate, doy, yday, year day, ordinal day, ordinal date | jd",
    "time": "time of day, sample time, capture time",
    "site": "location, weir, count location, station, site name, location name | area, stream, river, creek"
    "| project, project name",
    "reach": "reach name, section, segment | reach id, location, site, area | stream, river, creek",
    "species": "species name, common name, spp, sp, fish species, specie | species id, species code, taxon",
    "maturity": "life stage",
    "count": "n, fish count, number of fish, no of fish, number,"
    " quantity, qty, daily count, num fish, frequency, freq",
    "kind": "count type, type of count, catch type | type, direction, category",
    "crew": "samplers, sampler, observers, initials, personnel, technician",
    "observer": "observers, surveyor, surveyors | crew, initials",
    "comment": "comments, note, notes, remark, remarks",
    "water_temperature": "water temp, h2o temp, stream temp, stream temperature | temp, temperature",
    "air_temperature": "air temp",
    "water_depth": "water level, river level, gage height, gauge height | depth, gage, gauge",
    "gage": "gauge, gauge height, staff gage, water level",
    "latitude": "lat",
    "longitude": "long, lon, lng",
    "stage": "event, event number, sampling event",
    "gear": "gear type, capture method",
    "set_number": "set no",
    "tag": "tag number, tag no, tag num, tag id, floy tag, spaghetti tag, t bar tag | tag 1, first "
    "tag, tag number 1, tag no 1, primary tag, pit tag, floy, pit",
    "second_tag": "tag 2, tag two, second tag number, 2nd tag, tag number 2, tag no 2, secondary tag",
    "tag_colour": "tag color | color, colour",
    "tag_lost": "lost tag, tag loss",
    "new_tag": "retag, new tag number",
    "recaptured": "recap, recaps, recapture, recaptures",
    "repeat": "repeat capture, seen twice",
    "mark_given": "mark applied | mark, secondary mark, punch, fin clip, clip",
    "marks_seen": "mark seen, marks observed, mark observed",
    "mark": "clip, fin clip, secondary mark, punch | mark color, mark colour, applied mark color",
    "sex": "gender, m f, sex m f, sex f m | sex code, sex id",
    "length": "len, lgth, fish length | size",
    "length_type": "length measurement type, meas type, measurement type, length code, length method",
    "weight": "wt, mass",
    "adipose_clipped": "ad clip, ad clipped, adipose clip | adipose, adipose fin, ad fin",
    "origin": "fish origin, rearing, rear type, rearing type",
    "scale_card": "card, card no, card number, scale card number, gum card",
    "scale_number": "fish num, fish number, fish no, scale number",
    "age": "age european, european age, euro age, eu age, scale age, age class"
    "| total age, age total, gilbert rich age, gr age",
    "freshwater_age": "fw age, age fw, fw, fresh age, river age",
    "saltwater_age": "sw age, age sw, sw, salt age, ocean age, marine age, sea age",
    "age_error": "age error code, error code, aec",
    "genetic_vial": "vial, vial number, dna vial",
    "live": "live count, live fish, alive, lives, number live, n live"
    "| total live, live adults, spawners | count",
    "dead": "dead count, dead fish, number dead, n dead, carcass, carcasses, carcass count"
    "| total dead, dead adults, morts",
    "redds": "redd, redd count, number of redds | new redds, total redds",
    "released": "n released, marks released, releases, marked released | marked, clipped | count, number",
    "distance": "distance upstream, release distance",
    "rpm": "cone rpm",
    "start_date": "trap start date, start time date, date set",
    "frequency": "freq, frequency mhz, freq mhz, frequency khz, radio frequency| radio tag, transmitter, tag",
    "code": "tag code, pulse code, transmitter code",
    "signal": "signal type | status",
    "se": "standard error, std error, std err | sd",
    "stratum": "strata, stratum name | period, week, stat week, julian week, jweek, group",
    "history": "ch, capture history, encounter history, histories, eh",
}
