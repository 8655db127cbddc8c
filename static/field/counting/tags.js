/** When two spellings are one tag, and where a tag stands in its lot. The twin of `weirlog/rules/tags.py`. */

// What crews write in place of a number: for a marked fish whose tag has gone, and for one that has none.
const LOST_TAG = "TL,LT,LOST,TAG LOST,LOST TAG,TAG LOSS,TAG SCAR,SHED".split(",");
const NO_TAG = "N,NO,NT,NA,N/A,NONE,NO TAG,NOT TAGGED,UNTAGGED,UNMARKED,-,?".split(",");
const NOT_NUMBERS = new Set([...LOST_TAG, ...NO_TAG]);
const MOST_DIGITS = 18;

/** @typedef {string | null | undefined} Written */

/** @param {Written} tag */
const tidy = (tag) => (tag ?? "").trim().toUpperCase();

/** @param {string} text */
const lastDigits = (text) => /\d*$/.exec(text)?.[0] ?? "";

/** @param {Written} tag */
export const isLost = (tag) => LOST_TAG.includes(tidy(tag));

/** The same for every spelling of one tag, and blank for what is no tag. @param {Written} tag */
export function tagKey(tag) {
  const text = tidy(tag).replace(/^#\s*/, "");
  if (NOT_NUMBERS.has(text)) return "";
  const digits = lastDigits(text);
  const prefix = text.slice(0, text.length - digits.length);
  // Zeros after a point are no padding: 151.05 is not 151.5.
  if (!digits || /[.,]$/.test(prefix)) return text;
  return prefix.replace(/([A-Z])[ -]+$/, "$1") + digits.replace(/^0+(?=\d)/, "");
}

/** The tag so many further on, spelled alike. @param {string} tag @param {number} step */
export function shifted(tag, step) {
  const digits = lastDigits(tag).slice(-MOST_DIGITS);
  return digits ? lotTag(tag.slice(0, -digits.length), digits.length, BigInt(digits) + BigInt(step)) : null;
}

/** @param {string} prefix @param {number} digits @param {number | bigint} number */
export const lotTag = (prefix, digits, number) => prefix + String(number).padStart(digits, "0");

/** Its number among tags of this pattern, whatever the lot's range. @param {string} tag @param {string} prefix @param {number} digits */
export function numberInLot(tag, prefix, digits) {
  // A prefix may itself end in digits, such as a year.
  const ahead = lastDigits(prefix).replace(/^0+/, "");
  const own = lastDigits(tag.trim());
  const rest = ahead ? own.replace(/^0+/, "").slice(ahead.length) : own;
  return rest && tagKey(lotTag(prefix, digits, Number(rest))) === tagKey(tag) ? Number(rest) : null;
}
