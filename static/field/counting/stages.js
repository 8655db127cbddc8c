/** Life stages, and which of them belong to a run. The twin of `weirlog/rules/stages.py`. */

/** A project's own stage, such as "silvery parr", is known by the first of these that its code holds. */
const WORDS = Object.entries({
  kelt: /kelt/,
  jack: /jack|jill/,
  juvenile: /smolt|parr|fry|juv|fingerling|yearling|alevin|yoy|young/,
  adult: /adult|mature|spawn|spent|ripe|green|bright/,
});
// Python looks behind for these. An iPad before iOS 16.4 would refuse the whole module for that.
const NOT_ADULT = /(sub.?)adult|(im)mature/g;

// These two count wherever fish are counted, since nothing says that they should not.
const ALWAYS = ["unsaid", "unknown"];
export const STAGES = WORDS.map(([stage]) => stage);
export const RUN = [...ALWAYS, "adult", "jack"];
export const YOUNG = [...ALWAYS, "juvenile"];

/** @param {string | null | undefined} maturity */
export function stageOf(maturity) {
  if (!maturity) return "unsaid";
  const code = maturity.toLowerCase().replace(NOT_ADULT, "$1$2 ");
  return WORDS.find(([, words]) => words.test(code))?.[0] ?? "unknown";
}

/** @param {{maturity?: string | null}} line @param {string[]} stages */
export const isAmong = (line, stages) => stages.includes(stageOf(line.maturity));

/** Whether to expect a juvenile's length. Where the stage does not say, a smolt trap does. @param {string | null} maturity @param {boolean} atTrap */
export const isYoung = (maturity, atTrap) => isAmong({ maturity }, atTrap ? YOUNG : ["juvenile"]);
