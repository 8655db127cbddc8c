import { h } from "./dom.js";

/** @import { Field } from "../data/types.js" */

/** A box for a few sentences. @param {Field} field @param {(text: string) => void} onChange */
export function noteBox({ name, label, max_length: maxlength }, onChange) {
  const box = h("textarea", {
    name,
    rows: 3,
    maxlength,
    oninput: () => onChange(box.value),
    // Ctrl+Z here takes back a word, and must not reach the app, where it takes back an entry.
    onkeydown: (/** @type {Event} */ event) => event.stopPropagation(),
  });
  return {
    element: h("label", { class: "control" }, h("span", {}, label), box),
    box,
    /** @param {string | null} text */
    show(text) {
      if (box.value !== (text ?? "")) box.value = text ?? "";
    },
  };
}
