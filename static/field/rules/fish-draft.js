/** The fish in hand: what the crew has typed, over what the season and the last fish fill in. */

import { hasLostItsTag, wasHandledBefore } from "../counting/linking.js";
import { localMoment } from "./calendar.js";
import { newestFirst } from "./describe.js";
import { coloursOf } from "./handlings.js";
import { markOn } from "./punches.js";
import { freePosition, givenField, lotOf, nextTag, positionAfter, tagGiven } from "./tags.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */
/** @import { CardPosition } from "./tags.js" */

/**
 * @typedef {object} FishDraft
 * @property {Values} typed What belongs to this fish alone.
 * @property {Values} carried What holds from fish to fish.
 * @property {string} lot The id of the lot in use, or blank when fish are not being tagged.
 * @property {string} tag The lot's next tag.
 * @property {boolean} scales Whether scales are being taken.
 * @property {CardPosition | null} position
 * @property {{date: string, code: string | null} | null} mark A mark chosen in place of the schedule's, for one day.
 */

const CARRIED = ["species", "condition", "length_type"];

/** Sheets of one kind share a draft, so tomorrow begins at the next tag. @param {Entry} header */
export const sheetKind = ({ form, values }) => `${form}/${values.stage ?? ""}`;

/** @param {Season} season @param {Entry} header */
function marksFish(season, { form, values }) {
  if (form === "weir_day") return season.rules.protocol.tags_at_weir;
  return form === "capture_event" && (values.stage === "marking" || season.rules.kind === "open_population");
}

/** @param {Season} season @param {Entry} header @returns {FishDraft} */
export function firstDraft(season, header) {
  const { ledger, rules, setup } = season;
  const tagged = ledger.live("form/fish").filter((entry) => {
    const sheet = ledger.headerOf(entry);
    return tagGiven(entry.values) && sheet && sheetKind(sheet) === sheetKind(header);
  });
  const last = newestFirst(season, tagged).at(0);
  const unspent = marksFish(season, header) ? setup.tag_lots.find((lot) => nextTag(season, lot)) : undefined;
  const lot = (last && lotOf(season, tagGiven(last.values))) ?? unspent;
  return {
    typed: {},
    carried: { species: rules.species, length_type: rules.length_type },
    lot: lot?.id ?? "",
    tag: lot ? nextTag(season, lot) : "",
    scales: false,
    position: null,
    mark: null,
  };
}

/** @param {Season} season @param {FishDraft} draft */
const lotIn = (season, draft) => season.setup.tag_lots.find(({ id }) => id === draft.lot);

/** @param {FishDraft} draft */
export const isUntouched = (draft) => !Object.keys(draft.typed).length;

/**
 * Step past tags and card places that another tablet has used. Nothing moves under a fish in hand.
 * @param {Season} season
 * @param {FishDraft} draft
 * @returns {FishDraft}
 */
export function caughtUp(season, draft) {
  if (!isUntouched(draft)) return draft;
  const lot = lotIn(season, draft);
  return {
    ...draft,
    tag: lot && draft.tag ? nextTag(season, lot, draft.tag) : "",
    position: draft.position && freePosition(season, draft.position),
  };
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
    ...draft.typed,
  };
  /** @type {Values} */
  const filled = {};
  if (fish.species === season.rules.species) {
    const swimsOn = fish.fate === "released";
    const tag = swimsOn && Number(fish.count) === 1 ? draft.tag : "";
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
  }
  const line = { ...filled, ...fish };
  return { ...colours(season, draft, line), ...line };
}

/** @param {Season} season @param {FishDraft} draft @param {Values} fish */
function colours(season, draft, fish) {
  const given = tagGiven(fish);
  const lotColour = (given && lotOf(season, given, draft.lot)?.colour) || null;
  if (!wasHandledBefore(fish)) return { tag_colour: lotColour };
  const known = coloursOf(season, fish.tag);
  return { tag_colour: known.length === 1 ? known[0] : null, new_tag_colour: lotColour };
}

/**
 * The draft after the crew sets some values. `lot` and `scales` are set like fields.
 * @param {Season} season
 * @param {Entry} header
 * @param {FishDraft} draft
 * @param {Values} values
 * @returns {FishDraft}
 */
export function withValues(season, header, draft, values) {
  const next = { ...draft, typed: { ...draft.typed }, carried: { ...draft.carried } };
  if ("recaptured" in values && Boolean(values.recaptured) !== Boolean(draft.typed.recaptured)) {
    for (const name of ["tag", "tag_colour", "tag_lost", "new_tag", "marks_seen"]) delete next.typed[name];
  }
  for (const [name, value] of Object.entries(values)) {
    if (name === "lot") {
      next.lot = value ?? "";
      const lot = lotIn(season, next);
      next.tag = lot ? nextTag(season, lot) : "";
      delete next.typed[givenField(draft.typed)];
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
 * @returns {FishDraft}
 */
export function draftAfter(season, draft, saved) {
  const next = {
    ...draft,
    typed: {},
    carried: Object.fromEntries(CARRIED.map((name) => [name, saved[name]])),
  };
  // Smolts come by the bucket, but one jack says nothing about the next adult.
  if (saved.trap_check) next.carried.maturity = saved.maturity;
  // Nor does one dead fish.
  if (saved.condition === "MORT") next.carried.condition = draft.carried.condition;
  const given = tagGiven(saved);
  const lot = given ? lotOf(season, given, draft.lot) : undefined;
  if (lot) Object.assign(next, { lot: lot.id, tag: nextTag(season, lot, given, 1) });
  const { scale_card, scale_number } = saved;
  if (scale_card && scale_number) {
    next.position = freePosition(season, positionAfter(season, { scale_card, scale_number }));
  }
  return next;
}
