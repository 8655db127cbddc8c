/** The fish screen by keyboard and tag reader. */

import { hasLostItsTag } from "../counting/linking.js";
import { linesWith } from "../rules/handlings.js";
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
 */

/** @param {Season} season @param {Hands} hands @returns {(event: KeyboardEvent) => void} */
export function fishKeys(season, { draft, keep, change, aim, save }) {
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
    r: () => change({ recaptured: !draft().typed.recaptured }),
    a: () => change({ adipose_clipped: !draft().typed.adipose_clipped }),
    s: () => change({ scales: !draft().scales }),
    t: () => aim("tag"),
  };

  return (event) => {
    const { target } = event;
    const inTextBox = target instanceof HTMLInputElement && target.name !== "length";
    if (readTag(event)) return;
    if (event.key === "Enter") {
      if (event.repeat || (target instanceof Element && target.matches("a, button, summary, select"))) return;
      if (inTextBox) aim("length");
      else save();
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
