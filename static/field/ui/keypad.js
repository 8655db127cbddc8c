import { isUnderWay, replacedRange, typeKey, typeOver } from "./caret.js";
import { button, h } from "./dom.js";

/**
 * The on-screen number pad. It types into the number box inside `area` that was last in use.
 * @param {HTMLElement} area
 * @param {string} saveLabel
 * @param {() => void} onSave
 * @param {() => HTMLInputElement | undefined} [home] The box to type into once that one is out of sight.
 */
export function keypad(area, saveLabel, onSave, home) {
  /** @type {HTMLInputElement | undefined} */
  let last;
  const boxes = () =>
    [.../** @type {NodeListOf<HTMLInputElement>} */ (area.querySelectorAll("input[data-pad]"))].filter(
      (input) => !input.closest("[hidden], details:not([open])"),
    );
  const target = () => {
    const all = boxes();
    return all.find((box) => box === document.activeElement) ?? all.find((box) => box === last) ?? home?.();
  };

  area.addEventListener("focusin", ({ target: input }) => {
    if (!(input instanceof HTMLInputElement && "pad" in input.dataset)) return;
    last?.classList.remove("pad-target");
    input.classList.add("pad-target");
    last = input;
  });
  // A tap on a button leaves the caret where it was, so that the pad and a keyboard can carry on.
  area.addEventListener("mousedown", (event) => {
    if (event.target instanceof Element && event.target.closest("button")) event.preventDefault();
  });

  /** @param {(input: HTMLInputElement) => void} action */
  const inTarget = (action) => () => {
    const input = target();
    if (!input) return;
    if (document.activeElement !== input) input.focus();
    // The first key shows where it went.
    if (!isUnderWay(input)) input.scrollIntoView({ block: "nearest" });
    action(input);
  };
  /** @param {(input: HTMLInputElement, start: number, end: number) => void} change */
  const edit = (change) =>
    inTarget((input) => {
      const [start, end] = replacedRange(input);
      change(input, start, end);
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
  /** @param {string} text @param {string} [label] */
  const key = (text, label) =>
    button(
      text.replace("-", "−"),
      inTarget((input) => typeKey(input, text)),
      { "aria-label": label, tabindex: -1, "data-repeats": true },
    );
  /** @param {string} text @param {() => void} action @param {string} [label] */
  const command = (text, action, label) =>
    button(text, action, {
      class: "command",
      "aria-label": label,
      tabindex: -1,
      "data-repeats": action === rubOut,
    });
  const rubOut = edit((input, start, end) =>
    input.setRangeText("", start === end ? Math.max(0, start - 1) : start, end, "end"),
  );
  const clear = edit((input) => input.setRangeText("", 0, input.value.length));
  const next = () => {
    const all = boxes();
    const box = all[last ? (all.indexOf(last) + 1) % all.length : 0];
    if (!box) return;
    typeOver(box);
    box.scrollIntoView({ block: "nearest" });
  };
  const letters = () => {
    const input = target();
    if (!input) return;
    input.blur();
    input.inputMode = "text";
    input.focus();
    input.addEventListener("blur", () => input.setAttribute("inputmode", "none"), { once: true });
  };

  const digits = (/** @type {string} */ row) => Array.from(row, (digit) => key(digit));
  return h(
    "fieldset",
    { class: "keypad", "aria-label": "Number pad" },
    [...digits("123"), command("⌫", rubOut, "Rub out")],
    [...digits("456"), command("Clear", clear)],
    [...digits("789"), command("ABC", letters)],
    [key("-", "Minus"), key("0"), key(".", "Point"), command("Next", next)],
    button(saveLabel, onSave, { class: "save" }),
  );
}
