// Record tables, entry, review and ageing by keyboard. Every page also works without this.

import { sheetsWithDrafts } from "./desk/drafts.js";

const TYPING = "input:not([type=checkbox]), select, textarea";

/** Focus the element before or after the focused one. @param {HTMLElement[]} stops @param {boolean} forwards */
function step(stops, forwards) {
  const side = forwards ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const from = document.activeElement ?? document.body;
  const next = (forwards ? stops : stops.reverse()).find((stop) => from.compareDocumentPosition(stop) & side);
  next?.focus();
  if (next instanceof HTMLInputElement) next.select();
}

/** @param {ParentNode} root @param {string} selector @returns {HTMLElement[]} */
const all = (root, selector) => [...root.querySelectorAll(selector)].filter((e) => e instanceof HTMLElement);

/** @param {KeyboardEvent} event @param {HTMLElement} box */
function inBox(event, box) {
  const column = box.closest("form[data-column]");
  const entry = box.closest("form[data-entry]");
  if (column && ["Enter", "ArrowDown", "ArrowUp"].includes(event.key)) {
    event.preventDefault();
    step(all(column, "[data-stop], button"), event.key !== "ArrowUp");
  } else if (entry && event.key === "Enter" && box instanceof HTMLSelectElement) {
    event.preventDefault();
    entry.querySelector("button")?.click();
  } else if (event.key === "Escape") {
    box.blur();
  }
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (event.key === "j" || event.key === "k") return step(all(document, "[data-row]"), event.key === "j");
  const target = all(document, "[data-key]").find((each) => each.dataset.key === event.key);
  if (!target) return;
  event.preventDefault();
  if (target instanceof HTMLInputElement) target.focus();
  else target.click();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !(event.target instanceof HTMLElement)) return;
  if (event.target.matches(TYPING)) inBox(event, event.target);
  else shortcut(event);
});

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || !("tickAll" in target.dataset) || !target.form) return;
  for (const box of target.form.querySelectorAll("input")) {
    if (box.name === "ids") box.checked = target.checked;
  }
});

// A list that updates itself must not do so under someone's hands.
document.addEventListener("htmx:beforeSwap", (event) => {
  const list = event.target;
  if (
    list instanceof Element &&
    list.querySelector(":checked, input:focus, [name=note]:not(:placeholder-shown)")
  ) {
    event.preventDefault();
  }
});

// Typing then replaces a value that was carried over.
const first = document.querySelector("input[autofocus]");
if (first instanceof HTMLInputElement && first.value === first.defaultValue) first.select();

// Rows that never reached the server are in no total, so every page of records tells of them.
for (const { title, url, rows } of sheetsWithDrafts()) {
  if (document.querySelector(".entry-grid")?.getAttribute("data-url") === url) continue;
  const notice = Object.assign(document.createElement("p"), { className: "notice warn" });
  const link = Object.assign(document.createElement("a"), { href: url, textContent: title });
  notice.append(
    `This browser holds ${rows} ${rows === 1 ? "row that is" : "rows that are"} not saved: `,
    link,
    ".",
  );
  document.querySelector("main")?.prepend(notice);
}
