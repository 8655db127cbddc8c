/** The season's fish lines, read for linking through the ledger's index of tags. */

import { coloursByTag, stories, TAG_FIELDS } from "../counting/linking.js";
import { tagKey } from "../counting/tags.js";
import { headerId, taggedKey } from "../data/indexes.js";

/** @import { Line } from "../counting/linking.js" */
/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/** A fish line with what its sheet says. @param {Season} season @param {Values} fish @param {string} [id] @returns {Line} */
export function handlingOf(season, fish, id) {
  const sheet = season.ledger.get(headerId(season.forms.fish, fish) ?? "")?.values;
  const weir = fish.weir_day ? sheet?.site : null;
  return { ...fish, id, date: sheet?.date ?? season.today, stage: sheet?.stage, weir };
}

/** The lines that have this tag, in any spelling and any colour. @param {Season} season @param {string} tag */
export const linesWith = (season, tag) => season.ledger.live(taggedKey(tag));

/** @param {Season} season @param {string} tag */
export const coloursOf = (season, tag) => [
  ...(coloursByTag(linesWith(season, tag).map(({ values }) => values)).get(tagKey(tag)) ?? []),
];

/** Every line that shares a tag with these fish, through any retagging. @param {Season} season @param {Values[]} fish */
export function linkedTo(season, fish) {
  const keysOn = (/** @type {Values} */ values) => TAG_FIELDS.map((name) => tagKey(values[name]));
  const keys = new Set(fish.flatMap(keysOn));
  /** @type {Set<Entry>} */
  const found = new Set();
  // The loop also visits the keys that are added on the way.
  for (const key of keys) {
    for (const entry of linesWith(season, key)) {
      found.add(entry);
      for (const other of keysOn(entry.values)) if (other) keys.add(other);
    }
  }
  return [...found];
}

/** As near as a tablet can tell: the ids that tablets make begin with the time. @param {Season} season @param {Iterable<Entry>} entries */
export const inOrderOfEntry = (season, entries) =>
  [...entries]
    .sort((one, other) => (one.id < other.id ? -1 : 1))
    .map(({ id, values }) => handlingOf(season, values, id));

/** The story that a line is part of, or would be once saved. @param {Season} season @param {Line} line */
export function storyOf(season, line) {
  const others = linkedTo(season, [line]).filter(({ id }) => id !== line.id);
  const found = stories([...inOrderOfEntry(season, others), line], season.rules.kind === "open_population");
  return found.find(({ handlings }) => handlings.includes(line));
}
