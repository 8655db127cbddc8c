/** Draws the rows. Every cell is a text box, so that a fault keeps what was typed. */

import { h, setAttribute } from "../../field/ui/dom.js";
import { isStruck, isUnsaved } from "./sheet.js";

/** @import { Sheet } from "./sheet.js" */
/** @import { Column, Row } from "./types.js" */

/** @typedef {{body: HTMLElement, number: HTMLElement, boxes: HTMLInputElement[], notes: HTMLElement}} Drawn */

const LETTERS_THAT_FIT = 5;
const MOST_LETTERS_SHOWN = 20;

/** @param {Column} column */
export const headingOf = ({ label, unit }) => (unit ? `${label} (${unit})` : label);

/** @param {Row} row */
function stateOf(row) {
  if (!isUnsaved(row)) return isStruck(row) ? "Struck out" : row.line ? "Saved" : "New";
  return { typing: "Not saved", refused: "Not saved", pasted: "Pasted", ready: "Sending" }[row.state];
}

export class Table {
  /** The box that has been typed in since it got the focus. Its text is left alone. @type {HTMLInputElement | null} */
  inHand = null;
  /** @type {Map<Row, Drawn>} */
  #drawn = new Map();
  /** @type {HTMLElement[]} */
  #headings = [];
  /** @type {WeakMap<EventTarget, {row: Row, place: number}>} */
  #cells = new WeakMap();

  /** @param {Sheet} sheet @param {HTMLElement} element */
  constructor(sheet, element) {
    this.sheet = sheet;
    this.element = element;
  }

  /** Start again, with the columns that are now in view. */
  layOut() {
    const heading = (/** @type {string} */ text, style = "") => h("th", { scope: "col", class: style }, text);
    this.#headings = this.sheet.shown.map((column) =>
      heading(headingOf(column), `of-${column.kind} is-${column.name}`),
    );
    this.#drawn.clear();
    this.element.replaceChildren(h("thead", {}, h("tr", {}, heading("Line", "is-line"), ...this.#headings)));
    this.draw([]);
  }

  /** @param {Iterable<Row>} changed */
  draw(changed) {
    const { rows } = this.sheet;
    const stale = new Set([...changed, ...rows.filter((row) => row.isOpen || !this.#drawn.has(row))]);
    const present = new Set(rows);
    for (const [row, { body }] of this.#drawn)
      if (!present.has(row) && this.#drawn.delete(row)) body.remove();
    let previous = this.element.children[0];
    for (const [index, row] of rows.entries()) {
      const drawn = this.#drawn.get(row) ?? this.#make(row);
      if (previous.nextElementSibling !== drawn.body) previous.after(drawn.body);
      previous = drawn.body;
      const number = String(this.sheet.setup.leftOut + index + 1);
      if (stale.has(row) || drawn.body.dataset.number !== number) this.#fill(row, drawn, number);
    }
  }

  /** @param {Row} row @returns {Drawn} */
  #make(row) {
    const boxes = this.sheet.shown.map((column, place) => {
      const box = h("input", {
        class: `of-${column.kind}`,
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: "false",
        enterkeyhint: "done",
        tabindex: -1,
      });
      this.#cells.set(box, { row, place });
      return box;
    });
    const number = h("th", { scope: "row" });
    const notes = h("td", { colspan: boxes.length + 1, id: `notes-${row.key}` });
    const cells = boxes.map((box) => h("td", {}, box));
    const body = h("tbody", {}, h("tr", {}, number, ...cells), h("tr", { class: "notes" }, notes));
    this.#drawn.set(row, { body, number, boxes, notes });
    return { body, number, boxes, notes };
  }

  /** @param {Row} row @param {Drawn} drawn @param {string} number */
  #fill(row, { body, boxes, notes, number: head }, number) {
    const [cells, state] = [this.sheet.cellsOf(row), stateOf(row)];
    Object.assign(body.dataset, { number, state });
    body.classList.toggle("struck", isStruck(row));
    const link =
      row.line && h("a", { href: row.line.url, tabindex: -1, "aria-label": `Open line ${number}` }, number);
    head.replaceChildren(link ?? h("span", {}, number), h("small", {}, state));
    for (const [place, column] of this.sheet.shown.entries()) {
      const [box, text] = [boxes[place], cells[column.name] ?? ""];
      if (box !== this.inHand && box.value !== text) {
        box.value = text;
        if (box === document.activeElement) box.select();
      }
      if (column.kind === "text" && column.name !== "comment") this.#makeRoom(place, text.length);
      box.readOnly = isStruck(row);
      box.classList.toggle("suggested", row.isOpen && !(column.name in row.typed));
      setAttribute(box, "aria-label", `${column.label}, line ${number}`);
      setAttribute(box, "aria-invalid", String(column.name in row.faults));
      setAttribute(box, "aria-describedby", `${notes.id} grid-hint`);
    }
    const faults = Object.entries(row.faults).map(([name, fault]) => {
      const label = this.sheet.columns[name]?.label;
      return h("p", { class: "fault" }, label && !fault.startsWith(label) ? `${label}: ${fault}` : fault);
    });
    const warnings = isStruck(row) ? [] : row.warnings.map((text) => h("p", { class: "warning" }, text));
    notes.replaceChildren(...faults, ...warnings);
  }

  /** A long tag must be seen whole to be checked. @param {number} place @param {number} letters */
  #makeRoom(place, letters) {
    const { style } = this.#headings[place];
    const width = Math.min(letters, MOST_LETTERS_SHOWN) + 3;
    if (letters > LETTERS_THAT_FIT && width > (Number.parseInt(style.minWidth, 10) || 0))
      style.minWidth = `${width}ch`;
  }

  /** @param {Row} row @param {number} place */
  box(row, place) {
    return this.#drawn.get(row)?.boxes[place];
  }

  /** @param {EventTarget | null} box */
  cellOf(box) {
    return box ? this.#cells.get(box) : undefined;
  }
}
