/** When two spellings are one radio tag. The twin of `weirlog/rules/radio.py`. */

import { tagKey } from "./tags.js";

const NUMBER = /^(\d*)(?:[.,](\d*))? ?(?:MHZ|KHZ)?$/;
// Fish tags transmit between 30 and 300 MHz, so a whole number of this size is in kilohertz.
const KILOHERTZ = /^([3-9]\d{4}|[12]\d{5})$/;

/** @param {string | null | undefined} frequency */
export function frequencyKey(frequency) {
  const text = (frequency ?? "").trim().toUpperCase();
  const [, digits = "", decimals = ""] = NUMBER.exec(text) ?? [];
  if (!digits && !decimals) return text;
  const whole = digits.replace(/^0+/, "") || "0";
  const megahertz = KILOHERTZ.test(whole)
    ? `${whole.slice(0, -3)}.${whole.slice(-3)}${decimals}`
    : `${whole}.${decimals}`;
  return megahertz.replace(/\.?0*$/, "");
}

/** Of a radio tag or a detection. @param {{frequency?: string | null, code?: string | null}} line */
export const radioKey = ({ frequency, code }) => JSON.stringify([frequencyKey(frequency), tagKey(code)]);
