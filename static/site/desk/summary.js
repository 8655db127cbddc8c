/** The words and buttons round the grid, which say what is saved and what is not. */

import { setHidden, setText } from "../../field/ui/dom.js";
import { isStruck, isUnsaved } from "./sheet.js";
import { nextInRun } from "./suggestions.js";
import { headingOf } from "./table.js";

/** @import { Sender } from "./sender.js" */
/** @import { Sheet } from "./sheet.js" */
/** @import { Column, Row } from "./types.js" */

/** @param {number} number */
const rowsText = (number) => `${number.toLocaleString("en")} ${number === 1 ? "row" : "rows"}`;

/** @param {Row} row */
export const hasFault = (row) => isUnsaved(row) && Object.keys(row.faults).length > 0;

/** @param {string} selector */
export function part(selector) {
  const found = document.querySelector(`.entry-grid ${selector}`);
  if (!(found instanceof HTMLElement)) throw new Error(`The grid has no ${selector}.`);
  return found;
}

/** @param {Sheet} sheet */
export function showTally(sheet) {
  const saved = sheet.setup.leftOut + sheet.rows.filter(({ line }) => line && !line.voided).length;
  const unsaved = sheet.rows.filter(isUnsaved);
  const pasted = unsaved.filter(({ state }) => state === "pasted").length;
  const faulty = unsaved.filter(hasFault).length;
  const waiting = unsaved.length
    ? `, ${unsaved.length} not saved${faulty ? ` (${faulty} with a fault)` : ""}`
    : "";
  setText(part(".tally"), `${rowsText(saved)} saved${waiting}`);
  part(".tally").classList.toggle("has-fault", faulty > 0);
  const save = part("[data-does=save]");
  setText(save, pasted ? `Save ${rowsText(unsaved.length)}` : "Save");
  setHidden(save, !unsaved.length);
  setHidden(part("[data-does=discard]"), !pasted);
  const badge = document.querySelector("nav[aria-label=Lines] [aria-current] .badge");
  if (badge) badge.textContent = saved.toLocaleString("en");
}

/** @param {Sender["trouble"]} trouble @param {boolean} areRowsKept @param {string} notice */
export function showTrouble(trouble, areRowsKept, notice) {
  const kept = areRowsKept
    ? "You can go on typing: the rows are kept in this browser, and are sent as soon as they can be."
    : "This browser cannot keep unsaved rows, so leave this page open until they are saved.";
  const words = [notice, trouble?.reason, (trouble || !areRowsKept) && kept].filter(Boolean).join(" ");
  setText(part(".trouble span"), words);
  setHidden(part(".trouble"), !words);
  setHidden(part(".trouble a"), !trouble?.needsSignIn);
}

/** What the cell in hand takes. @param {Sheet} sheet @param {Row} row @param {Column} column */
export function showHint(sheet, row, column) {
  const next = nextInRun(sheet.setup.protocol, column.name, sheet.above(row));
  const choices = column.choices.map(({ text }) => text).join(", ");
  const lengthType = sheet.cellsOf(row).length_type ?? sheet.setup.protocol.usual.length_type;
  const words = [
    choices &&
      `${choices}. ${column.kind === "codes" ? "Part several with spaces." : "The first letters will do."}`,
    column.kind === "time" ? "As 830 or 08:30." : column.help,
    column.name === "length" && lengthType && `It is stored as ${lengthType}.`,
    next && `+ gives ${Object.values(next).join(", fish ")}.`,
  ].filter(Boolean);
  setText(part(".hint"), [headingOf(column), words.join(" ")].filter(Boolean).join(": "));
  setText(part("[data-does=strike]"), isStruck(row) ? "Bring the row back" : "Strike out the row");
}
