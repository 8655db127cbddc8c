/** What a cell most likely holds, from what is typed in it and from the rows above. */

import { wasHandledBefore } from "../../field/counting/linking.js";
import { lotTag, numberInLot, tagKey } from "../../field/counting/tags.js";

/** @import { Cells, Column, Protocol } from "./types.js" */

const NUMBERED = ["tag", "new_tag", "second_tag", "genetic_vial", "head_tag"];

/** The choice that the text spells or begins, if just one does. Otherwise the text itself. @param {Column} column @param {string} text */
export function completed({ kind, choices }, text) {
  const typed = text.trim().toLowerCase();
  if (!typed || kind === "codes") return text;
  const spelled = choices.filter(({ spellings }) => spellings.includes(typed));
  // Part of a number is no short form of it.
  const begun = /^\d+$/.test(typed)
    ? []
    : choices.filter(({ spellings }) => spellings.some((each) => each.startsWith(typed)));
  const found = spelled.length ? spelled : begun;
  // Two choices with one name are told apart by their codes, so the code stays.
  const isClear = found.length === 1 && choices.filter((each) => each.text === found[0].text).length === 1;
  return isClear ? found[0].text : text;
}

/** The next number, spelled alike. @param {string} text */
function after(text) {
  const [, prefix, digits] = /^(.*?)(\d{1,15})$/.exec(text.trim()) ?? [];
  return digits ? lotTag(prefix, digits.length, Number(digits) + 1) : "";
}

/** @param {Protocol} protocol @param {string} tag */
function lotsOf({ lots }, tag) {
  return lots.filter(({ prefix, digits, first, last }) => {
    const number = numberInLot(tag, prefix, digits);
    return number !== null && first <= number && number <= last;
  });
}

/** Blank once its lot is spent. @param {Protocol} protocol @param {string} tag */
function tagAfter(protocol, tag) {
  const next = tagKey(tag) && after(tag);
  return lotsOf(protocol, tag).length && !lotsOf(protocol, next).length ? "" : next;
}

/** @param {Cells} fish */
const isNew = ({ tag, recaptured, repeat, tag_lost }) =>
  !wasHandledBefore({
    tag,
    recaptured: recaptured === "Yes",
    repeat: repeat === "Yes",
    tag_lost: tag_lost === "Yes",
  });

/** @param {Cells} fish */
const tagGiven = (fish) => [fish.new_tag, isNew(fish) ? fish.tag : ""].find(tagKey) ?? "";

/**
 * For the cells of a new row that are not typed in.
 * @param {Protocol} protocol
 * @param {Cells} typed
 * @param {Cells[]} above The nearest first.
 * @returns {Cells}
 */
export function suggested(protocol, typed, above) {
  const { usual, givesTags } = protocol;
  const cells = { ...usual };
  if (protocol.carriesMaturity && above[0]?.maturity) cells.maturity = above[0].maturity;
  /** A stray, a recapture or a batch gets no tag, and says nothing of the next one. @param {Cells} fish */
  const isOrdinary = (fish) => fish.species === usual.species && isNew(fish) && Number(fish.count || 1) === 1;
  if (!isOrdinary({ ...cells, ...typed })) return cells;

  const last = above.find((fish) => isOrdinary(fish) && (fish.fate === usual.fate || tagGiven(fish)));
  cells.mark_given = last ? (last.mark_given ?? "") : protocol.markOfTheDay;
  if (!givesTags) return cells;
  if (last && tagGiven(last)) cells.tag = tagAfter(protocol, above.map(tagGiven).find(Boolean) ?? "");
  const tag = typed.tag ?? cells.tag;
  if (tagKey(tag)) {
    const lots = lotsOf(protocol, tag);
    cells.tag_colour = (lots.length === 1 && lots[0].colour) || (last?.tag_colour ?? "");
  }
  return cells;
}

/**
 * The next of a column's run of numbers, or null if it has none. A place on a scale card is two cells.
 * @param {Protocol} protocol
 * @param {string} name
 * @param {Cells[]} above The nearest first.
 * @returns {Cells | null}
 */
export function nextInRun(protocol, name, above) {
  if (name === "scale_card" || name === "scale_number") {
    const last = above.find((fish) => fish.scale_card && Number(fish.scale_number));
    if (!last) return null;
    const number = Number(last.scale_number) + 1;
    if (number <= protocol.scalesPerCard)
      return { scale_card: last.scale_card, scale_number: String(number) };
    return after(last.scale_card) ? { scale_card: after(last.scale_card), scale_number: "1" } : null;
  }
  if (!NUMBERED.includes(name)) return null;
  const isTag = name === "tag" || name === "new_tag";
  const last = above.map((fish) => (isTag ? tagGiven(fish) : fish[name])).find(Boolean) ?? "";
  const next = isTag ? tagAfter(protocol, last) : after(last);
  return next ? { [name]: next } : null;
}
