/**
 * A wet glove often lands twice. The second landing must not press the button again,
 * nor whatever the first one brought under it. This guards every button, so no screen has to.
 */

/** The longest gap between the two landings. */
export const DOUBLE_TAP_MS = 600;
// Shorter, since a practiced hand may soon mean what has appeared under it.
const BOUNCE_MS = 400;
// Crews count on one button at five taps a second, and the quickest finger manages seven.
const SAME_BUTTON_MS = 130;
const BOUNCE_PX = 24;

/** @type {MouseEvent | null} */
let lastTap = null;
/** @type {MouseEvent | null} */
let tapBefore = null;
let quietUntil = 0;

/** Whether the tap before this one was on the same element. @param {Element} element */
export const isTappedAgain = (element) =>
  tapBefore?.target instanceof Node && element.contains(tapBefore.target);

/** Call this when a tap has changed what lies under the finger. */
export function ignoreBounce() {
  quietUntil = performance.now() + BOUNCE_MS;
}

/** @param {Event | null} event @param {string} selector */
const isOn = (event, selector) => event?.target instanceof Element && event.target.closest(selector);

/** @param {MouseEvent} tap */
function isBounce(tap) {
  if (!lastTap || !tap.detail || !isOn(tap, "button, summary")) return false;
  if (Math.hypot(tap.clientX - lastTap.clientX, tap.clientY - lastTap.clientY) >= BOUNCE_PX) return false;
  // A doubled digit shows in its box, and "00" is typed faster than fish are counted.
  const isDoubledKey = isOn(tap, "[data-repeats]") && isOn(lastTap, "[data-repeats]");
  if (tap.timeStamp - lastTap.timeStamp < SAME_BUTTON_MS && !isDoubledKey) return true;
  // From one Save to the next, each screen tells for itself whether anything has been typed.
  return tap.timeStamp < quietUntil && !(isOn(tap, ".save") && isOn(lastTap, ".save"));
}

/** @param {MouseEvent} tap */
function onTap(tap) {
  if (isBounce(tap)) {
    tap.preventDefault();
    tap.stopPropagation();
    return;
  }
  [tapBefore, lastTap] = [lastTap, tap];
  quietUntil = 0;
  if (isOn(tap, "a")) ignoreBounce();
}

export function watchForBounces() {
  document.addEventListener("click", onTap, { capture: true });
  // A hand that has been to the keyboard or a menu is not bouncing.
  for (const name of ["beforeinput", "change"]) {
    document.addEventListener(name, () => {
      lastTap = null;
    });
  }
}
