/**
 * Typing replaces what a box was filled in with, and adds to what the crew is in the middle of typing.
 * The selection only shows which it will be. It cannot decide, since WebKit drops it after a tap.
 */

const BOXES = "input[data-pad], input[data-replace]";
const MOVES = new Set(["ArrowLeft", "ArrowRight", "Home", "End"]);

/** The box that is being typed in, and what the last key left there. @type {{box: Element, text: string} | null} */
let underWay = null;

/** @param {unknown} target @returns {target is HTMLInputElement} */
const isBox = (target) => target instanceof HTMLInputElement && target.matches(BOXES);

/** @param {HTMLInputElement} box */
export const isUnderWay = (box) => underWay?.box === box && underWay.text === box.value;

/** @param {HTMLInputElement} box */
function carryOn(box) {
  underWay = { box, text: box.value };
}

/** Put the caret in a box so that the next key replaces its text. @param {HTMLInputElement} box */
export function typeOver(box) {
  underWay = null;
  box.focus({ preventScroll: true });
  if (box.value) box.select();
}

/** Put the caret in a box so that the next key adds to its text. @param {HTMLInputElement} box */
export function typeOn(box) {
  box.focus({ preventScroll: true });
  if (!isBox(box)) return;
  carryOn(box);
  box.setSelectionRange(box.value.length, box.value.length);
}

/** The part of a box's text that the next key replaces. @param {HTMLInputElement} box */
export const replacedRange = (box) =>
  isUnderWay(box) ? [box.selectionStart ?? 0, box.selectionEnd ?? 0] : [0, box.value.length];

/** @param {HTMLInputElement} box */
function showSelected(box) {
  if (box.value && document.activeElement === box && !isUnderWay(box)) box.select();
}

export function watchCaret() {
  /** @type {Element | null} */
  let focusedBeforeTap = null;
  /** @param {string} name @param {(box: HTMLInputElement, event: Event) => void} handle */
  const on = (name, handle) =>
    document.addEventListener(name, (event) => isBox(event.target) && handle(event.target, event), true);

  on("pointerdown", () => {
    focusedBeforeTap = document.activeElement;
  });
  on("focusin", (box) => {
    if (underWay?.box !== box) underWay = null;
    showSelected(box);
  });
  on("click", (box) => {
    // In words, a second tap places the caret.
    if (!("pad" in box.dataset) && focusedBeforeTap === box) return carryOn(box);
    typeOver(box);
    setTimeout(() => showSelected(box));
  });
  on("keydown", (box, event) => event instanceof KeyboardEvent && MOVES.has(event.key) && carryOn(box));
  on("beforeinput", (box, event) => {
    const isSelected = box.selectionStart === 0 && box.selectionEnd === box.value.length;
    if (isUnderWay(box) || isSelected || !(event instanceof InputEvent)) return;
    if (!event.cancelable || !event.data) return box.select();
    event.preventDefault();
    box.setRangeText(event.data, 0, box.value.length, "end");
    box.dispatchEvent(new Event("input", { bubbles: true }));
  });
  on("input", carryOn);
}
