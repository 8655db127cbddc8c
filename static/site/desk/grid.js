/** Entry from paper: the keys and buttons of a sheet's grid. */

import { ColumnChooser } from "./columns.js";
import { Drafts } from "./drafts.js";
import { PasteError, pastedRows, tableIn } from "./pasting.js";
import { Sender } from "./sender.js";
import { DITTO, isStruck, isUnsaved, Sheet } from "./sheet.js";
import { nextInRun } from "./suggestions.js";
import { hasFault, part, showHint, showTally, showTrouble } from "./summary.js";
import { Table } from "./table.js";

/** @import { Cells, Row, Setup } from "./types.js" */

/** @type {Setup} */
const setup = JSON.parse(part("#grid-setup").textContent ?? "");
const drafts = new Drafts(setup);
const sheet = new Sheet(setup, drafts.rows(), (row) => {
  drafts.update(row, isUnsaved(row));
  drawSoon(row);
});
const sender = new Sender(sheet, drawSoon);
const table = new Table(sheet, part("table"));
const chooser = new ColumnChooser(sheet, part(".column-list"), layOut);

/** The cell that has the focus, or last had it. */
let at = { row: sheet.lastRow, place: 0 };
/** As in a spreadsheet, the side arrows move within a cell only after F2 or a second click. */
let isInsideCell = false;
let notice = "";
/** @type {Set<Row>} */
const changed = new Set();
let isDrawDue = false;

/** @param {Row} [row] */
function drawSoon(row) {
  if (row) changed.add(row);
  if (!isDrawDue) queueMicrotask(draw);
  isDrawDue = true;
}

function draw() {
  isDrawDue = false;
  const hadFocus = table.cellOf(document.activeElement);
  table.draw(changed);
  changed.clear();
  if (!sheet.rows.includes(at.row)) at = { row: sheet.lastRow, place: 0 };
  const box = table.box(at.row, at.place);
  // Tab comes into the grid at this cell alone.
  for (const other of table.element.querySelectorAll("[tabindex='0']")) other.setAttribute("tabindex", "-1");
  box?.setAttribute("tabindex", "0");
  if (hadFocus && !table.cellOf(document.activeElement)) box?.focus();
  showTally(sheet);
  showTrouble(sheet.rows.some(isUnsaved) ? sender.trouble : null, !drafts.hasFailed, notice);
  showHint(sheet, at.row, sheet.shown[at.place]);
}

function layOut() {
  chooser.choose();
  at = { row: at.row, place: 0 };
  table.layOut();
  draw();
}

/** @param {Row | undefined} row @param {number} place */
function goTo(row, place) {
  table.inHand = null;
  changed.add(at.row);
  draw();
  const box = row && table.box(row, place);
  box?.focus({ preventScroll: true });
  box?.select();
  box?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {Row} row @param {number} step */
const beside = (row, step) => sheet.rows[sheet.rows.indexOf(row) + step];

/** A pasted row is only checked again, since all of them wait to be saved together. @param {Row} row */
function finish(row) {
  if (row.state === "pasted") return void sender.tryOut([row]);
  sheet.finish(row);
  sender.send();
}

/** @param {number} place */
function finishAndGoDown(place) {
  const { row } = at;
  finish(row);
  goTo(beside(row, 1) ?? row, place);
}

/** @param {number} [from] */
function goForward(from = at.place) {
  if (from + 1 < sheet.shown.length) goTo(at.row, from + 1);
  else finishAndGoDown(0);
}

/** A row that was refused is sent again only from its own cells, where its fault can be read. */
function saveAll() {
  for (const row of sheet.rows.filter((each) => each.state !== "refused" || each === at.row))
    sheet.finish(row);
  sender.send();
  const faulty = sheet.rows.find(hasFault);
  const place = sheet.shown.findIndex(({ name }) => faulty?.faults[name]);
  goTo(faulty ?? sheet.lastRow, Math.max(place, 0));
}

function strike() {
  sheet.strike(at.row);
  sender.send();
  goTo(at.row, at.place);
}

/** @param {Cells} cells */
function fillAndGoOn(cells) {
  if (isStruck(at.row)) return;
  sheet.type(at.row, cells);
  goForward(Math.max(...Object.keys(cells).map((name) => sheet.shown.indexOf(sheet.columns[name]))));
}

function ditto() {
  const { name } = sheet.shown[at.place];
  fillAndGoOn({ [name]: sheet.above(at.row)[0]?.[name] ?? "" });
}

/** Read from the box and not from a key, so that any keyboard's ditto mark works. @param {HTMLInputElement} box */
function onInput(box) {
  const { name } = sheet.shown[at.place];
  const next = box.value === "+" && nextInRun(setup.protocol, name, sheet.above(at.row));
  notice = "";
  if (DITTO.test(box.value)) return ditto();
  if (next && Object.keys(next).every((each) => sheet.shown.includes(sheet.columns[each])))
    return fillAndGoOn(next);
  table.inHand = box;
  sheet.type(at.row, { [name]: box.value });
}

/** @param {KeyboardEvent} event @param {HTMLInputElement} box @returns {(() => void) | false | undefined} */
function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey }, box) {
  const { row, place } = at;
  const { selectionStart: start, selectionEnd: end, value } = box;
  const lastPlace = sheet.shown.length - 1;
  if (altKey) return false;
  if (ctrlKey || metaKey) {
    const letter = key.toLowerCase();
    if (letter === "enter" || letter === "s") return saveAll;
    if (letter === "home" || letter === "end")
      return () => goTo(letter === "end" ? sheet.lastRow : sheet.rows[0], 0);
    return (letter === "d" && ditto) || (letter === "x" && shiftKey && strike);
  }
  switch (key) {
    case "Enter":
      return shiftKey
        ? () => goTo(beside(row, -1) ?? row, place)
        : () => finishAndGoDown(row.line && beside(row, 1) !== sheet.lastRow ? place : 0);
    case "Tab":
      // At either end of the grid, Tab leaves it.
      if (!shiftKey)
        return (place < lastPlace || row !== sheet.lastRow || isUnsaved(row)) && (() => goForward());
      return place ? () => goTo(row, place - 1) : beside(row, -1) && (() => goTo(beside(row, -1), lastPlace));
    case "ArrowDown":
      return row === sheet.lastRow ? () => finishAndGoDown(place) : () => goTo(beside(row, 1), place);
    case "ArrowUp":
      return () => goTo(beside(row, -1) ?? row, place);
    case "ArrowLeft":
      return !shiftKey && (!isInsideCell || end === 0) && (() => goTo(row, Math.max(place - 1, 0)));
    case "ArrowRight":
      return (
        !shiftKey &&
        (!isInsideCell || start === value.length) &&
        (() => goTo(row, Math.min(place + 1, lastPlace)))
      );
    case "F2":
      return () => {
        isInsideCell = true;
        box.setSelectionRange(value.length, value.length);
      };
    case "Escape":
      return () => (sheet.takeBack(row, sheet.shown[place].name) ? goTo(row, place) : box.blur());
  }
}

/** @param {ClipboardEvent} event */
function onPaste(event) {
  const copied = tableIn(event.clipboardData?.getData("text/plain") ?? "");
  if (copied.flat().length <= 1) return;
  event.preventDefault();
  try {
    const rows = sheet.paste(pastedRows(copied, setup.columns, sheet.shown.slice(at.place)));
    notice = "";
    layOut();
    goTo(rows[0], 0);
    sender.tryOut(rows);
  } catch (error) {
    if (!(error instanceof PasteError)) throw error;
    notice = `Nothing was pasted. ${error.message}`;
    draw();
  }
}

table.element.addEventListener("keydown", (event) => {
  const action =
    event.target instanceof HTMLInputElement && !event.isComposing && actionFor(event, event.target);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
});
table.element.addEventListener(
  "input",
  ({ target }) => target instanceof HTMLInputElement && onInput(target),
);
table.element.addEventListener("paste", onPaste);
table.element.addEventListener("focusin", ({ target }) => {
  at = table.cellOf(target) ?? at;
  isInsideCell = false;
  drawSoon();
});
table.element.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = table.cellOf(target)?.row;
  // A look at another window, such as one with the scanned sheet, leaves no cell.
  if (!row || target === document.activeElement) return;
  const wasTypedIn = table.inHand === target;
  table.inHand = null;
  drawSoon(row);
  if (row.state === "pasted" && wasTypedIn) finish(row);
  // The last row may be left half typed, to mend one above it.
  if (row.state === "typing" && row !== sheet.lastRow && table.cellOf(relatedTarget)?.row !== row)
    finish(row);
});
// The first click selects the whole cell, so that typing replaces it. WebKit would undo a selection made on focus.
table.element.addEventListener("mousedown", (event) => {
  const cell = table.cellOf(event.target);
  isInsideCell = event.target === document.activeElement;
  if (!cell || isInsideCell) return;
  event.preventDefault();
  goTo(cell.row, cell.place);
});

part("[data-does=save]").addEventListener("click", saveAll);
part("[data-does=strike]").addEventListener("click", strike);
part("[data-does=discard]").addEventListener("click", () => {
  sheet.discardPasted();
  layOut();
  goTo(sheet.lastRow, 0);
});
drafts.onChangeInAnotherTab((key, theirs) => {
  const row = sheet.mirror(key, theirs);
  if (!row) return;
  if (!sheet.rows.includes(row)) notice = "A row was finished in another tab. Reload this page to see it.";
  table.inHand = null;
  drawSoon(row);
});
window.addEventListener("beforeunload", (event) => {
  if (sheet.rows.some(isUnsaved)) event.preventDefault();
});

layOut();
part(".scroll").scrollTop = table.element.scrollHeight;
const isToBeTyped = new URLSearchParams(location.search).has("entry") || sheet.rows.some(isUnsaved);
// A question about the sheet comes before its lines.
if (isToBeTyped && !document.querySelector("[autofocus]")) goTo(sheet.lastRow, 0);
sender.send();
