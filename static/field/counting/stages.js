/** Life stages, and which of them belong to a run. The twin of `weirlog/rules/stages.py`. */

/** A project's own stage, such as "silvery parr", is known by the first of these that its code holds. @type {[string, RegExp][]} */
const WORDS = [
  ["unknown", /(^|[^a-z])no[nt]([^a-z]|$)|young.adult/],
  ["kelt", /kelt|spent|post.?spawn|spawned/],
  ["jack", /jack|jill/],
  ["juvenile", /smolt|parr|fry|juv|fingerling|yearling|alevin|yoy|young/],
  ["unknown", /sub.?adult|immature/],
  ["adult", /adult|mature|spawn|ripe|green|bright/],
];

// These two count wherever fish are counted, since nothing says that they should not.
const ALWAYS = ["unsaid", "unknown"];
export const STAGES = ["kelt", "jack", "juvenile", "adult"];
export const RUN = [...ALWAYS, "adult", "jack"];
export const YOUNG = [...ALWAYS, "juvenile"];

/** @param {string | null | undefined} maturity */
export function stageOf(maturity) {
  if (!maturity) return "unsaid";
  const code = maturity.toLowerCase();
  return WORDS.find(([, words]) => words.test(code))?.[0] ?? "unknown";
}

/** @param {{maturity?: string | null}} line @param {string[]} stages */
export const isAmong = (line, stages) => stages.includes(stageOf(line.maturity));

/** Whether to expect a juvenile's length. Where the stage does not say, a smolt trap does. @param {string | null} maturity @param {boolean} atTrap */
export const isYoung = (maturity, atTrap) => isAmong({ maturity }, atTrap ? YOUNG : ["juvenile"]);
