/** Which columns are in view: the paper form's, those that the sheet uses, and the typist's own choices. */

import { h } from "../../field/ui/dom.js";
import { isUnsaved } from "./sheet.js";

/** @import { Sheet } from "./sheet.js" */
/** @import { Column } from "./types.js" */

// A tablet fills these in for every fish, so they are no sign that the sheet uses the column.
const AUTOMATIC = { time: /./, recaptured: /^No$/ };

export class ColumnChooser {
  /** @type {Record<string, boolean>} */
  #chosen = {};

  /** @param {Sheet} sheet @param {HTMLElement} list @param {() => void} onChange */
  constructor(sheet, list, onChange) {
    this.sheet = sheet;
    const key = `weirlog/desk-columns/${sheet.setup.kindOfSheet}`;
    try {
      this.#chosen = JSON.parse(localStorage.getItem(key) ?? "{}");
    } catch {
      // Without storage, a choice lasts as long as the page.
    }
    this.boxes = sheet.setup.columns.map((column) => {
      const box = h("input", { type: "checkbox" });
      box.addEventListener("change", () => {
        this.#chosen[column.name] = box.checked;
        onChange();
        try {
          localStorage.setItem(key, JSON.stringify(this.#chosen));
        } catch {
          // As above.
        }
      });
      list.append(h("label", {}, box, column.label));
      return box;
    });
  }

  /** Call it when columns may have come into use. */
  choose() {
    const { sheet } = this;
    const unsaved = sheet.rows.filter(isUnsaved);
    sheet.shown = sheet.setup.columns.filter((column, place) => {
      const { name } = column;
      const isNeeded =
        column.required || unsaved.some((row) => row.faults[name] || this.#isTelling(name, row.typed[name]));
      const isShown = isNeeded || (this.#chosen[name] ?? this.#isUsual(column));
      Object.assign(this.boxes[place], { checked: isShown, disabled: isNeeded });
      return isShown;
    });
  }

  /** @param {Column} column */
  #isUsual({ name, onPaper }) {
    if (onPaper || name === "count") return true;
    const automatic = new Map(Object.entries(AUTOMATIC)).get(name);
    return this.sheet.rows.some(
      ({ line }) => this.#isTelling(name, line?.cells[name]) && !automatic?.test(line?.cells[name] ?? ""),
    );
  }

  /** @param {string} name @param {string | undefined} text */
  #isTelling(name, text) {
    return Boolean(text) && text !== this.sheet.setup.protocol.usual[name];
  }
}
