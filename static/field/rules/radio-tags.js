/** Which radio tags a tracking survey is listening for. */

import { radioKey } from "../counting/radio.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const IN_ORDER = new Intl.Collator("en-US", { numeric: true });

/** @param {Values} tag */
export const radioName = ({ frequency, code }) => [frequency, code].filter(Boolean).join(" code ");

/** A fishery returns its tags, often without the date of the catch. @param {Values} tag @param {string} date */
export const isOut = ({ recovered_on: recovered, fate }, date) =>
  recovered ? recovered > date : fate !== "harvested";

/** Each transmitter that is in a fish on this date, in the order of a receiver's dial. @param {Season} season @param {string} date */
export function tagsOut({ ledger }, date) {
  /** @type {Map<string, Entry>} */
  const latest = new Map();
  for (const tag of ledger.live("form/radio_tag")) {
    const key = radioKey(tag.values);
    if (tag.values.date <= date && tag.values.date >= (latest.get(key)?.values.date ?? ""))
      latest.set(key, tag);
  }
  return [...latest]
    .filter(([, { values }]) => isOut(values, date))
    .map(([key, tag]) => ({ tag, dial: /** @type {string[]} */ (JSON.parse(key)) }))
    .sort(
      ({ dial: one }, { dial: other }) =>
        Number(one[0]) - Number(other[0]) || IN_ORDER.compare(one.join(), other.join()),
    )
    .map(({ tag }) => tag);
}
