/** The fish in hand: what the crew has typed, over what the season and the last fish fill in. */

import { hasLostItsTag, wasHandledBefore } from "../counting/linking.js";
import { shifted, tagKey } from "../counting/tags.js";
import { localMoment } from "./calendar.js";
import { newestFirst } from "./describe.js";
import { markOn } from "./punches.js";
import { placeOf, placeText } from "./renumbering.js";
import {
  colourSeen,
  freePosition,
  givenField,
  isAfter,
  lotOf,
  nextTag,
  positionAfter,
  tagGiven,
  withFullTags,
} from "./tags.js";
import { extended, lastStanding, numbersTaken, trailTo } from "./trails.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Move, Series } from "./renumbering.js" */
/** @import { Season } from "./season.js" */
/** @import { CardPosition } from "./tags.js" */
/** @import { Trail } from "./trails.js" */

/**
 * @typedef {object} FishDraft
 * @property {Values} typed What belongs to this fish alone.
 * @property {Values} carried What holds from fish to fish.
 * @property {{date: string, code: string} | null} standing A species chosen in place of the study's, for one day.
 * @property {string | null} lot The id of the lot in use. Blank when the crew is not tagging, and null until there is a lot.
 * @property {{sheet: string, lot: string} | null} chosen The last choice of a lot, and the sheet that it was made on.
 * @property {Record<string, Trail | undefined>} trails What each next number goes on from.
 * @property {string} tag The lot's next tag.
 * @property {string[]} skipped The last tags that went into no fish.
 * @property {boolean} twoTags Whether each fish gets a second tag.
 * @property {string} second The next second tag, if those have a run of their own.
 * @property {boolean} vials Whether tissue is being taken.
 * @property {string} vial The next vial.
 * @property {boolean} scales Whether scales are being taken.
 * @property {CardPosition | null} position
 * @property {{date: string, code: string | null} | null} mark A mark chosen in place of the schedule's, for one day.
 */

/** @type {FishDraft} */
export const NO_DRAFT = {
  typed: {},
  carried: {},
  standing: null,
  lot: null,
  chosen: null,
  trails: {},
  tag: "",
  skipped: [],
  twoTags: false,
  second: "",
  vials: false,
  vial: "",
  scales: false,
  position: null,
  mark: null,
};

const SKIPS_KEPT = 50;

/** The part of a draft that each saved fish moves on. @param {FishDraft} draft */
export const numbersOf = ({ lot, tag, skipped, second, vial, position, trails }) => ({
  lot,
  tag,
  skipped,
  second,
  vial,
  position,
  trails,
});

/** Sheets of one kind share a draft, so tomorrow begins at the next tag. @param {Entry} header */
export const sheetKind = ({ form, values }) => `${form}/${values.stage ?? ""}`;

/** @param {Season} season @param {Entry} header */
function marksFish(season, { form, values }) {
  if (form === "weir_day") return season.rules.protocol.tags_at_weir;
  return form === "capture_event" && (values.stage === "marking" || season.rules.kind === "open_population");
}

/** A sheet whose fish are looked over for marks, and given none. @param {Season} season @param {Entry} header */
const onlyInspects = (season, header) =>
  !marksFish(season, header) && (header.form === "weir_day" || header.values.stage === "recovery");

/** @param {Season} season @param {FishDraft} draft @param {string | null} id @returns {FishDraft} */
function withLot(season, draft, id) {
  const lot = season.setup.tag_lots.find((each) => each.id === id);
  const tag = lot ? nextTag(season, lot) : "";
  return { ...draft, lot: id, tag, trails: { ...draft.trails, tag: trailTo(season, tag) } };
}

/** @param {Season} season @param {Entry} header @returns {FishDraft} */
export function firstDraft(season, header) {
  const { ledger, rules } = season;
  const draft = { ...NO_DRAFT, carried: { length_type: rules.length_type } };
  if (!marksFish(season, header)) return draft;
  const tagged = ledger.live("form/fish").filter((entry) => {
    const sheet = ledger.headerOf(entry);
    return tagGiven(entry.values) && sheet && sheetKind(sheet) === sheetKind(header);
  });
  const last = newestFirst(season, tagged).at(0);
  const lot = (last && lotOf(season, tagGiven(last.values))) ?? firstLot(season, header);
  return withLot(season, draft, lot?.id ?? null);
}

/** If all are spent it is the last, so that the crew is told. @param {Season} season @param {Entry} header */
function firstLot(season, header) {
  const lots = marksFish(season, header) ? season.setup.tag_lots : [];
  return lots.find((lot) => nextTag(season, lot)) ?? lots.at(-1);
}

/** The species of a fish that is not said to be another. @param {Season} season @param {Entry} header @param {FishDraft} draft */
export const standingSpecies = (season, header, { standing }) =>
  standing && standing.date === header.values.date ? standing.code : season.rules.species;

/** @param {Values} fish */
const canBearTag = (fish) => fish.fate === "released" && Number(fish.count) === 1;

/** Whether a fish that should get a tag has none, because the lot has run out. @param {Season} season @param {FishDraft} draft @param {Values} fish */
export function lacksTag(season, draft, fish) {
  if (!draft.lot || fish.species !== season.rules.species || !canBearTag(fish)) return false;
  const isNew = !wasHandledBefore(fish);
  if (isNew && draft.twoTags && fish.tag && !fish.second_tag && !("second_tag" in draft.typed)) return true;
  return !draft.tag && (isNew || hasLostItsTag(fish)) && !fish[givenField(fish)];
}

/** @param {Season} season @param {FishDraft} draft */
const lotIn = (season, draft) => season.setup.tag_lots.find(({ id }) => id === draft.lot);

/** @param {FishDraft} draft */
export const isUntouched = (draft) => !Object.keys(draft.typed).length;

/**
 * Step past tags and card places that another tablet has used, and take up a lot that is new or longer.
 * Under a fish in hand, a number moves only if the fish that it goes on from was mended.
 * @param {Season} season
 * @param {Entry} header
 * @param {FishDraft} kept
 * @returns {FishDraft}
 */
export function caughtUp(season, header, kept) {
  let draft = followingMends(season, kept);
  if (!isUntouched(draft)) return draft;
  if (onlyInspects(season, header)) {
    // Here a lot holds only for the sheet that it was chosen on.
    const own =
      draft.chosen && season.ledger.get(draft.chosen.sheet)?.id === header.id ? draft.chosen.lot : "";
    if (Boolean(own) !== Boolean(draft.lot)) draft = withLot(season, draft, own);
  }
  const lot = draft.lot === null ? firstLot(season, header) : lotIn(season, draft);
  let tag = lot ? nextTag(season, lot, draft.tag) : "";
  while (lot && !draft.tag && draft.skipped.includes(tag)) tag = nextTag(season, lot, tag, 1);
  const position = draft.position && freePosition(season, draft.position);
  return { ...draft, lot: lot?.id ?? draft.lot, tag, position };
}

/** @param {Season} season @param {FishDraft} draft */
function followingMends(season, draft) {
  let next = draft;
  for (const [run, trail] of Object.entries(draft.trails)) {
    if (!trail) continue;
    const last = lastStanding(season, trail, (fish) => numbersTaken(fish, Boolean(draft.second))[run]);
    if (last === trail.last) continue;
    const trails = { ...next.trails, [run]: { ...trail, last } };
    next = { ...next, ...goingOn(season, next, run, last || trail.first, last ? 1 : 0), trails };
    const lot = run === "tag" && lotIn(season, next);
    while (lot && next.skipped.includes(next.tag)) next.tag = nextTag(season, lot, next.tag, 1);
  }
  return next;
}

/**
 * Where a run goes on.
 * @param {Season} season
 * @param {FishDraft} draft
 * @param {string} run
 * @param {string} number
 * @param {number} step 1 to go on after the number, and 0 to offer it again.
 * @returns {Partial<FishDraft> | undefined}
 */
function goingOn(season, draft, run, number, step) {
  if (run === "vial") return { vial: shifted(number, step) ?? "" };
  if (run === "scale") {
    return {
      position: freePosition(season, step ? positionAfter(season, placeOf(number)) : placeOf(number)),
    };
  }
  const inLot = following(season, draft, number, step);
  if (run === "second") return { second: inLot?.tag ?? shifted(number, step) ?? "" };
  // Only the crew turns tagging on.
  return draft.lot ? inLot : undefined;
}

/** The lot's tag after this one, if it is of a lot. @param {Season} season @param {FishDraft} draft @param {string} tag */
function following(season, draft, tag, step = 1) {
  const lot = lotOf(season, tag, draft.lot);
  return lot && { lot: lot.id, tag: nextTag(season, lot, tag, step) };
}

/** The lot's tag that the fish in hand is about to get, or blank. @param {Season} season @param {FishDraft} draft @param {Values} fish */
export function tagToSkip(season, draft, fish) {
  const tag = tagGiven(fish);
  return tag && lotOf(season, tag, draft.lot) ? tag : "";
}

/** For a tag that broke, or that the gun dropped. @param {Season} season @param {FishDraft} draft @param {string} tag @returns {FishDraft} */
export function withTagSkipped(season, draft, tag) {
  const { [givenField(draft.typed)]: _skipped, ...typed } = draft.typed;
  const skipped = [...draft.skipped, tag].slice(-SKIPS_KEPT);
  return { ...draft, ...goingOn(season, draft, "tag", tag, 1), typed, skipped };
}

/**
 * The draft once a run has been renumbered. If the next fish was to go on from that run, it still does.
 * @param {Season} season
 * @param {FishDraft} draft
 * @param {Series} series
 * @param {Move} last
 * @param {string[]} skipped The run's skipped tags, by their new numbers.
 * @returns {FishDraft}
 */
export function followingRun(season, draft, series, { from, to }, skipped) {
  let [was, now] = [from && series.after(from), series.after(to)];
  if (series.noun === "vial") return draft.vial === was ? { ...draft, vial: now } : draft;
  if (series.noun === "scale") {
    const isNext = placeText(draft.position ?? {}) === was;
    return isNext ? { ...draft, position: /** @type {CardPosition} */ (series.write({}, "", now)) } : draft;
  }
  const gaps = [...skipped];
  while (draft.skipped.includes(was)) {
    gaps.push(now);
    [was, now] = [series.after(was), series.after(now)];
  }
  // A run that moves down takes its gaps along, and the numbers that they had are free again.
  const isFreed = (/** @type {string} */ tag) => isAfter(tag, to) && isAfter(was, tag);
  const next = {
    ...draft,
    skipped: [...draft.skipped.filter((tag) => !isFreed(tag)), ...gaps].slice(-SKIPS_KEPT),
  };
  if (was && tagKey(draft.second) === tagKey(was)) return { ...next, second: now };
  // Fish with no tag, or with the lot's last, left none to go on from.
  const isNext = draft.lot && (!draft.tag || tagKey(draft.tag) === tagKey(was));
  // The number is not checked against those in use, since the run still has its old ones.
  const lot = isNext ? lotOf(season, to, draft.lot) : undefined;
  return lot ? { ...next, lot: lot.id, tag: lotOf(season, now, lot.id) === lot ? now : "" } : next;
}

/**
 * The line as it would be saved now, with numbers still as typed.
 * @param {Season} season
 * @param {Entry} header
 * @param {FishDraft} draft
 * @returns {Values}
 */
export function fishValues(season, header, draft) {
  const { date, gear } = header.values;
  const now = localMoment(season.rules);
  const dead = draft.typed.head_tag ? "sacrificed" : draft.typed.condition === "MORT" ? "mortality" : null;
  /** @type {Values} */
  const fish = {
    [header.form]: header.id,
    count: 1,
    fate: gear === "carcass" ? "carcass" : (dead ?? "released"),
    // A sheet typed up later, or worked past the cut-over hour, gets no time rather than a wrong one.
    time: now.date === date ? now.time : null,
    ...draft.carried,
    species: standingSpecies(season, header, draft),
    ...draft.typed,
  };
  /** @type {Values} */
  const filled = {};
  if (fish.species === season.rules.species) {
    const swimsOn = fish.fate === "released";
    const tag = canBearTag(fish) ? draft.tag : "";
    const scheduled = marksFish(season, header) ? markOn(season, date) : null;
    filled.recaptured = false;
    const isNew = !wasHandledBefore(fish);
    if (isNew) filled.tag = tag;
    else if (hasLostItsTag(fish)) filled.new_tag = tag;
    if (swimsOn && isNew) {
      filled.mark_given = draft.mark && draft.mark.date === date ? draft.mark.code : scheduled;
    }
    if (season.rules.protocol.head_tag_on_adipose_clip) filled.adipose_clipped = false;
    if (draft.scales && isNew) Object.assign(filled, draft.position);
    if (draft.vials && isNew) filled.genetic_vial = draft.vial;
    if (draft.twoTags && isNew && canBearTag(fish))
      filled.second_tag = secondTag(season, draft, { tag, ...fish });
  }
  const line = { ...filled, ...fish };
  return { ...colours(season, draft, withFullTags(season, line, draft.lot)), ...line };
}

/** @param {Season} season @param {FishDraft} draft @param {Values} fish */
function secondTag(season, draft, fish) {
  const first = tagGiven(withFullTags(season, fish, draft.lot));
  return first && (draft.second || (following(season, draft, first)?.tag ?? ""));
}

/** @param {Season} season @param {FishDraft} draft @param {Values} fish */
function colours(season, draft, fish) {
  const given = tagGiven(fish);
  const lotColour = (given && lotOf(season, given, draft.lot)?.colour) || null;
  if (!wasHandledBefore(fish)) return { tag_colour: lotColour };
  return { tag_colour: colourSeen(season, fish.tag), new_tag_colour: lotColour };
}

/**
 * The draft after the crew sets some values. `lot`, `standing`, `scales`, `vials` and `twoTags` are set like fields.
 * @param {Season} season
 * @param {Entry} header
 * @param {FishDraft} draft
 * @param {Values} values
 * @returns {FishDraft}
 */
export function withValues(season, header, draft, values) {
  const next = { ...draft, typed: { ...draft.typed }, carried: { ...draft.carried } };
  if ("recaptured" in values && Boolean(values.recaptured) !== Boolean(draft.typed.recaptured)) {
    for (const name of ["tag", "second_tag", "tag_colour", "tag_lost", "new_tag", "marks_seen"])
      delete next.typed[name];
    // The tag may be typed before Recapture is tapped.
    if (values.recaptured && draft.typed.tag) next.typed.tag = draft.typed.tag;
  }
  for (const [name, value] of Object.entries(values)) {
    if (name === "lot") {
      Object.assign(next, withLot(season, next, value ?? ""), {
        chosen: { sheet: header.id, lot: value ?? "" },
      });
      delete next.typed[givenField(draft.typed)];
    } else if (name === "standing") {
      next.standing = { date: header.values.date, code: value };
    } else if (name === "species") {
      next.typed.species = value;
      if (value === season.rules.species) next.standing = null;
      // With no species of the study's own to return to, the last one holds.
      if (!season.rules.species) next.standing = { date: header.values.date, code: value };
    } else if (name === "twoTags" || name === "vials") {
      next[name] = Boolean(value);
      delete next.typed[name === "vials" ? "genetic_vial" : "second_tag"];
    } else if (name === "scales") {
      next.scales = Boolean(value);
      next.position = freePosition(season, draft.position);
      for (const part of Object.keys(next.position)) delete next.typed[part];
    } else if (name === "mark_given" && !wasHandledBefore(draft.typed)) {
      next.mark = { date: header.values.date, code: value };
    } else if (name === "condition" && value === null && !(name in draft.typed)) {
      // A tap on the condition that carried over says "this one too". Only another tap clears it.
      next.typed[name] = draft.carried[name];
    } else {
      next.typed[name] = value;
    }
  }
  return next;
}

/**
 * The draft for the fish after this one.
 * @param {Season} season
 * @param {FishDraft} draft
 * @param {Values} saved
 * @param {string} id That of the saved fish.
 * @returns {FishDraft}
 */
export function draftAfter(season, draft, saved, id) {
  const next = { ...draft, typed: {}, carried: { ...draft.carried } };
  // A stray of another species says nothing about the next fish.
  if ([season.rules.species, draft.standing?.code].includes(saved.species)) {
    // Nor does one dead fish.
    const condition = saved.condition === "MORT" ? draft.carried.condition : saved.condition;
    next.carried = { condition, length_type: saved.length_type };
    // Smolts come by the bucket, but one jack says nothing about the next adult.
    if (saved.trap_check) next.carried.maturity = saved.maturity;
  }
  for (const [run, number] of Object.entries(numbersTaken(saved, Boolean(draft.second)))) {
    if (!number) continue;
    const trails = { ...next.trails, [run]: extended(draft.trails[run], id, number) };
    Object.assign(next, goingOn(season, draft, run, number, 1), { trails });
  }
  return next;
}
