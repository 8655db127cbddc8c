/** The sheet's last fish, as the rows of the paper form. */

import { hasLostItsTag } from "../counting/linking.js";
import { placeText } from "../rules/renumbering.js";
import { grouped } from "../rules/values.js";
import { button, h, setHidden } from "../ui/dom.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

const ROWS = 20;
const MORE_ROWS = 50;

/**
 * @typedef {object} Column
 * @property {string} heading
 * @property {string} noun
 * @property {string[]} fields The first is always offered for correction, and so are those after it that have a value.
 * @property {(fish: Values) => unknown} text
 */

/** @type {Record<string, Column>} */
export const COLUMNS = {
  tag: { heading: "Tag", noun: "tag", fields: ["tag", "second_tag", "new_tag"], text: (fish) => fish.tag },
  sex: { heading: "Sex", noun: "sex", fields: ["sex"], text: (fish) => fish.sex },
  length: { heading: "Length", noun: "length", fields: ["length"], text: (fish) => fish.length },
  condition: { heading: "Cond", noun: "condition", fields: ["condition"], text: (fish) => fish.condition },
  scale: { heading: "Scale", noun: "scale", fields: ["scale_number", "scale_card"], text: placeText },
  vial: { heading: "Vial", noun: "vial", fields: ["genetic_vial"], text: (fish) => fish.genetic_vial },
};

/** What paper has in its margin: all that makes this no plain fish. @param {Season} season @param {Values} fish */
function marginNote(season, fish) {
  const notes = [
    fish.species !== season.rules.species && season.codeLabel("species", fish.species),
    fish.count > 1 && `×${grouped(fish.count)}`,
    fish.repeat ? "Repeat" : hasLostItsTag(fish) ? "Tag lost" : fish.recaptured && "Recap",
    fish.second_tag && `+${fish.second_tag}`,
    fish.new_tag && `→${fish.new_tag}`,
    fish.adipose_clipped && "Clip",
    fish.fate !== "released" && season.field("fish", "fate").choices[fish.fate],
  ];
  return notes.filter(Boolean).join(" ");
}

/**
 * @typedef {object} SheetView
 * @property {Entry[]} fish
 * @property {string[]} inUse Columns to show even while they are empty.
 * @property {{id: string, column: string} | null} cell The one that is being corrected.
 * @property {Map<string, Values>} pending What is typed but not saved, by the fish's id.
 */

/** @param {Season} season @param {(entry: Entry, column: string) => void} onTap @param {() => void} redraw */
export function fishSheet(season, onTap, redraw) {
  let limit = ROWS;
  let newest = "";
  let headed = "";
  /** Rows are kept by all that they show, so a save draws only its own. @type {Map<string, HTMLElement>} */
  let drawn = new Map();
  const headings = h("tr");
  const body = h("tbody");
  const earlier = button("Earlier fish", () => {
    limit += MORE_ROWS;
    redraw();
  });
  const hint = h("p", { class: "help" }, "Each fish appears here once it is saved.");
  const table = h("table", { "aria-label": "Last fish" }, h("thead", {}, headings), body);
  const scroller = h("div", { class: "scroller" }, h("div", {}, earlier, table, hint));
  const element = h(
    "section",
    { class: "sheet" },
    scroller,
    h("p", { class: "help" }, "Tap a cell to correct it."),
  );

  /** @param {string} id @param {number} number @param {{column: string, text: string, note: string, state: string}[]} cells */
  const row = (id, number, cells) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, String(number)),
      cells.map(({ column, text, note, state }) => {
        const open = () => {
          const entry = season.ledger.get(id);
          if (entry) onTap(entry, column);
        };
        const label = `Fish ${number} ${COLUMNS[column].noun}: ${[text || "blank", note].join(" ").trim()}`;
        const attributes = {
          "aria-label": label,
          class: state || false,
          tabindex: column === "tag" ? 0 : -1,
        };
        return h("td", {}, button([text, note && " ", note && h("small", {}, note)], open, attributes));
      }),
    );

  /** @param {SheetView} view */
  function show({ fish, inUse, cell, pending }) {
    const shown = fish.slice(-limit);
    const columns = Object.keys(COLUMNS).filter(
      (name) =>
        !["scale", "vial"].includes(name) ||
        inUse.includes(name) ||
        shown.some(({ values }) => COLUMNS[name].text(values)),
    );
    if (headed !== columns.join()) {
      headed = columns.join();
      const heading = (/** @type {string} */ name) =>
        h("th", { scope: "col", class: name }, COLUMNS[name].heading);
      headings.replaceChildren(h("th", { scope: "col" }, "#"), ...columns.map(heading));
    }
    const rows = new Map();
    for (const [index, { id, values: stored }] of shown.entries()) {
      const number = fish.length - shown.length + index + 1;
      const values = pending.has(id) ? { ...stored, ...pending.get(id) } : stored;
      const cells = columns.map((column) => {
        const [text, before] = [values, stored].map((each) => String(COLUMNS[column].text(each) ?? ""));
        const isOpen = cell?.id === id && cell.column === column;
        const state = isOpen ? "open" : text !== before ? "changed" : "";
        return { column, text, note: column === "tag" ? marginNote(season, values) : "", state };
      });
      const key = JSON.stringify([id, number, cells]);
      rows.set(key, drawn.get(key) ?? row(id, number, cells));
    }
    for (const [key, old] of drawn) if (!rows.has(key)) old.remove();
    for (const [index, each] of [...rows.values()].entries()) {
      if (body.children[index] !== each) body.insertBefore(each, body.children[index] ?? null);
    }
    drawn = rows;
    setHidden(earlier, shown.length === fish.length);
    setHidden(hint, fish.length > 0);
    const last = fish.at(-1)?.id ?? "";
    // The scroller runs from the foot, where 0 is.
    if (last !== newest && !cell && isScrolled) scroller.scrollTop = 0;
    newest = last;
  }

  // Asking the scroller itself would lay the screen out at every save.
  let isScrolled = false;
  scroller.addEventListener("scroll", () => {
    isScrolled = scroller.scrollTop !== 0;
  });
  // Tab goes from row to row, and the arrows from cell to cell.
  body.addEventListener("keydown", (event) => {
    const cells = [...body.querySelectorAll("button")];
    const across = headings.children.length - 1;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
    if (!step || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    cells[cells.indexOf(event.target) + step]?.focus();
  });
  return { element, show };
}
