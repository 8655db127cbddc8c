/** The fish screen by keyboard and tag reader. */

import { hasLostItsTag } from "../counting/linking.js";
import { linesWith } from "../rules/handlings.js";
import { isSexKey } from "../rules/next-box.js";
import { isUnderWay } from "../ui/caret.js";
import { tagReader } from "../ui/tag-reader.js";

/** @import { Values } from "../data/types.js" */
/** @import { FishDraft } from "../rules/fish-draft.js" */
/** @import { Season } from "../rules/season.js" */

/**
 * @typedef {object} Hands
 * @property {() => FishDraft} draft
 * @property {(draft: FishDraft) => void} keep
 * @property {(values: Values) => void} change
 * @property {(name: string) => void} aim
 * @property {() => void} save
 * @property {(words: string) => void} warn
 */

/** @param {Season} season @param {Hands} hands @returns {(event: KeyboardEvent) => void} */
export function fishKeys(season, { draft, keep, change, aim, save, warn }) {
  /** A reader may also be used on a vial or a head tag. */
  const isInOtherBox = () => document.activeElement?.matches("input:not([name=tag], [name=length])");
  const readTag = tagReader(
    () => (isInOtherBox() ? null : draft()),
    (tag, before) => {
      const known = linesWith(season, tag).length > 0;
      keep(before);
      change(hasLostItsTag(before.typed) ? { new_tag: tag } : known ? { recaptured: true, tag } : { tag });
      aim("length");
    },
  );

  /** @type {Record<string, () => void>} */
  const shortcuts = {
    f: () => change({ sex: "F" }),
    m: () => change({ sex: "M" }),
    r() {
      const { recaptured, tag } = draft().typed;
      if (recaptured && tag) warn(`Recapture ${tag} was not saved when R was pressed again.`);
      change({ recaptured: true });
      if (recaptured) aim("tag");
    },
    n: () => change({ recaptured: false }),
    a: () => change({ adipose_clipped: !draft().typed.adipose_clipped }),
    s: () => change({ scales: !draft().scales }),
    t: () => aim("tag"),
  };

  return (event) => {
    const { target } = event;
    const inTextBox = target instanceof HTMLInputElement && target.name !== "length";
    const inTagBox = inTextBox && target.name === "tag";
    if (readTag(event)) return;
    if (event.key === "Enter") {
      if (event.repeat || (target instanceof Element && target.matches("a, button, summary, select"))) return;
      // The next fish's keys would type over one that is whole.
      if (inTextBox && !(inTagBox && draft().typed.length)) aim("length");
      else save();
    } else if (inTagBox) {
      const isSpelling = event.shiftKey || target.inputMode === "text";
      if (isSpelling || !isSexKey(season, isUnderWay(target) ? target.value : "", event.key)) return;
      event.preventDefault();
      shortcuts[event.key.toLowerCase()]();
    } else if (!inTextBox && !(target instanceof HTMLSelectElement)) {
      const letter = event.key.toLowerCase();
      if (Object.hasOwn(shortcuts, letter)) {
        event.preventDefault();
        shortcuts[letter]();
      } else if (/^\d$/.test(letter) && !(target instanceof HTMLInputElement)) {
        aim("length");
      }
    }
  };
}
