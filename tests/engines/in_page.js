// What `window.py` runs inside a page. It finds things as a person does: by their words, and only if in view.

const CONTROLS = "button, a[href], input, select, textarea, summary";
const tidy = (text) => (text ?? "").replace(/\s+/g, " ").trim();
const isShown = (element) =>
  element.getClientRects().length > 0 &&
  !element.parentElement.closest("details:not([open]) > :not(summary)") &&
  !element.matches("details:not([open]) > :not(summary)");

function nameOf(element) {
  const label = element.labels?.[0]?.cloneNode(true);
  for (const own of label?.querySelectorAll("select, input, textarea") ?? []) own.remove();
  return tidy(element.getAttribute("aria-label") ?? (label ?? element).textContent);
}

/** A target is a control's name, the start of one followed by "…", or "css=" and a selector. */
function find(target) {
  const root = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
  if (target.startsWith("css=")) return [...document.querySelectorAll(target.slice(4))].find(isShown);
  const fits = (name) => (target.endsWith("…") ? name.startsWith(target.slice(0, -1)) : name === target);
  return [...root.querySelectorAll(CONTROLS)].find((each) => fits(nameOf(each)) && isShown(each));
}

/** Where a finger would land on the target, or else a sentence that says why it cannot. */
function spotOf(target, mayScroll) {
  const element = find(target);
  if (!element) return `There is no “${target}” on the screen.`;
  if (element.disabled) return `“${target}” is disabled.`;
  const reach = () => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const spot = [Math.round(x + width / 2), Math.round(y + height / 2)];
    return element.contains(document.elementFromPoint(...spot)) ? spot : null;
  };
  if (!reach() && mayScroll)
    element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  return reach() ?? `“${target}” is covered, or off the screen.`;
}

function textOf(target) {
  const element = find(target);
  if (!element) return null;
  if (element instanceof HTMLSelectElement) return tidy(element.selectedOptions[0]?.text);
  // biome-ignore lint/performance/useDomNodeTextContent: hidden words are not on the screen
  return element.matches("input, textarea") ? element.value : tidy(element.innerText);
}

// They are kept in the tab's own storage, so that they outlast a reload.
const faults = () => JSON.parse(sessionStorage.getItem("test-faults") ?? "[]");
const note = (fault) => sessionStorage.setItem("test-faults", JSON.stringify([...faults(), String(fault)]));
addEventListener("error", (event) => note(event.message));
addEventListener("unhandledrejection", (event) => note(event.reason));
addEventListener("securitypolicyviolation", (event) => note(`Blocked: ${event.violatedDirective}`));

/** Clicks from within the page, on whatever lies where each target was at the start. */
async function clickQuickly(groups) {
  const spots = new Map([...new Set(groups.flat())].map((target) => [target, spotOf(target, false)]));
  for (const group of groups) {
    const found = group.map((target) => document.elementFromPoint(...spots.get(target)).closest(CONTROLS));
    for (const control of found) control.click();
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Returns whether the menu is there and has that option. */
function choose(target, text) {
  const menu = find(target);
  const option = [...(menu?.options ?? [])].find((each) => tidy(each.text) === text);
  if (!option) return false;
  menu.focus();
  option.selected = true;
  for (const name of ["input", "change"]) menu.dispatchEvent(new Event(name, { bubbles: true }));
  return true;
}

window.inPage = { choose, find, clickQuickly, spotOf, textOf, faults };
