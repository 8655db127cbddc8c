/** What the ledger files each record under, so that no screen has to walk the season. */

import { hasLostItsTag, TAG_FIELDS, wasHandledBefore } from "../counting/linking.js";
import { tagKey } from "../counting/tags.js";
import { tellsTime } from "./ids.js";

/** @import { Entry, Form, Values } from "./types.js" */

/** @param {string} tag */
export const taggedKey = (tag) => `tag/${tagKey(tag)}`;

/** A sheet's tally lines. @param {string | undefined} header @param {string} species Blank for all. */
export const talliesKey = (header, species = "") => `tallies/${header}/${species}`;

/** The fields that are counted in steps. @param {Form} form */
export const talliesOf = (form) => form.tallies ?? (form.tally ? [form.tally] : []);

/** @param {string} weirDay @param {string} species */
export const seenAgainKey = (weirDay, species) => `seen again/${weirDay}/${species}`;

/** Card 23 is card 023. @param {string} card */
export const cardKey = (card) => `card/${tagKey(card) || card}`;

/** @param {string} card @param {number | string} number */
export const scaleKey = (card, number) => `${cardKey(card)}//${number}`;

/** @param {Form} form @param {Values} values */
export const sharedKey = (form, values) =>
  `shared/${form.name}/${JSON.stringify(form.shared_by.map((name) => values[name] ?? null))}`;

/**
 * @param {Form} form
 * @param {Values} values
 * @returns {string | undefined}
 */
export const headerId = (form, values) => form.parents.map((name) => values[name]).find(Boolean);

/** @param {Form} form @param {Entry} entry */
export function keysOf(form, { values }) {
  const keys = [`form/${form.name}`];
  if (form.parents.length) keys.push(`lines/${headerId(form, values)}`);
  if (form.shared_by.length) keys.push(sharedKey(form, values));
  if (talliesOf(form).length)
    for (const species of [values.species, ""]) keys.push(talliesKey(headerId(form, values), species));
  if (form.name === "fish") {
    for (const tag of TAG_FIELDS.map((name) => values[name])) if (tagKey(tag)) keys.push(taggedKey(tag));
    if (values.weir_day && wasHandledBefore(values)) keys.push(seenAgainKey(values.weir_day, values.species));
    if (values.scale_card)
      keys.push(cardKey(values.scale_card), scaleKey(values.scale_card, values.scale_number));
  }
  return keys;
}

/** The running totals, within its header and species, that a fish line's count belongs to. @param {Values} fish */
export function measuresOf(fish) {
  const measures = ["fish", `fate/${fish.fate}`];
  if (fish.scale_card) measures.push("scales");
  if (fish.length !== null) measures.push("measured", `length/${fish.length}`);
  return measures;
}

/** All that the counting rules ask of a fish line, short of which tag it has. @param {Values} fish */
export function traitsOf(fish) {
  const { maturity, fate, recaptured, repeat, mark_given, marks_seen } = fish;
  const tag = tagKey(fish.tag) && "any";
  return { maturity, fate, recaptured, repeat, mark_given, marks_seen, tag, tag_lost: hasLostItsTag(fish) };
}

/** Where a fish stands on its sheet. A tablet's ids tell the order of entry. Those from a desk or a file do not, and come first. @param {Entry} entry */
export const rankOf = ({ id, values }) =>
  tellsTime(id) ? `1/${id}` : `0/${values.time ?? ""}/${tagKey(values.tag).padStart(24, "0")}/${id}`;
