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
  flipped = null;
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

/** A filled-in number whose sign was just flipped. @type {{box: Element, text: string} | null} */
let flipped = null;

/**
 * Type one key. In a number, minus flips the sign. If digits follow it over a filled-in number, it was their sign.
 * @param {HTMLInputElement} box
 * @param {string} key
 */
export function typeKey(box, key) {
  const isFlip = key === "-" && "signed" in box.dataset;
  const isFilledIn = Boolean(box.value) && !isUnderWay(box);
  const [start, end] = replacedRange(box);
  if (isFlip) box.value = box.value.startsWith("-") ? box.value.slice(1) : `-${box.value}`;
  else box.setRangeText(isFilledIn && isFlipped(box) ? `-${key}` : key, start, end, "end");
  flipped = isFlip && isFilledIn ? { box, text: box.value } : null;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  if (!flipped) return;
  underWay = null;
  box.select();
}

/** @param {HTMLInputElement} box */
const isFlipped = (box) => flipped?.box === box && flipped.text === box.value;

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
    flipped = null;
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
    if (!(event instanceof InputEvent)) return;
    const isAboutSign =
      event.data === "-" ? "signed" in box.dataset : event.data?.length === 1 && isFlipped(box);
    if (!isAboutSign && (isUnderWay(box) || isSelected)) return;
    if (!event.cancelable || !event.data) return box.select();
    event.preventDefault();
    typeKey(box, event.data);
  });
  on("input", carryOn);
}
