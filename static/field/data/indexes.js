/** What the ledger files each record under, so that no screen has to walk the season. */

/** @import { Entry, Form, Values } from "./types.js" */

/** @param {string} tag */
export const tagKey = (tag) => `tag/${tag.trim().toUpperCase()}`;

/** @param {string} card @param {number | string} number */
export const scaleKey = (card, number) => `scale/${card}/${number}`;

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
  if (form.name === "fish") {
    for (const tag of [values.tag, values.new_tag]) if (tag) keys.push(tagKey(tag));
    if (values.scale_card) keys.push(scaleKey(values.scale_card, values.scale_number));
  }
  return keys;
}

/**
 * The running totals, within its header and species, that a line's count belongs to.
 * @param {Form} form
 * @param {Entry} entry
 */
export function measuresOf(form, { values }) {
  if (form.tally) return [`tallied/${values.kind}`];
  if (form.name !== "fish") return [];
  const measures = ["fish", `fate/${values.fate}`, values.recaptured ? "recaptured" : `new/${values.fate}`];
  if (values.scale_card) measures.push("scales");
  if (values.length !== null) measures.push("measured", `length/${values.length}`);
  return measures;
}
