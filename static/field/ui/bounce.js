/** A wet glove often lands twice. The second landing must not press what the first one brought under it. */

/** The longest gap between the two landings. */
export const DOUBLE_TAP_MS = 600;
// Shorter, since a practised hand may soon mean what has appeared under it.
const BOUNCE_MS = 400;
const BOUNCE_PX = 24;

/** @type {MouseEvent | null} */
let lastTap = null;
let quietUntil = 0;

/** Call this when a tap has changed what lies under the finger. */
export function ignoreBounce() {
  quietUntil = performance.now() + BOUNCE_MS;
}

/** @param {MouseEvent} tap */
function isRepeat({ detail, clientX, clientY }) {
  return (
    detail > 0 && lastTap && Math.hypot(clientX - lastTap.clientX, clientY - lastTap.clientY) < BOUNCE_PX
  );
}

/** @param {Event | null} event @param {string} selector */
const isOn = (event, selector) => event?.target instanceof Element && event.target.closest(selector);

/** @param {MouseEvent} tap */
function onTap(tap) {
  if (tap.timeStamp < quietUntil && isRepeat(tap) && isOn(tap, "button")) {
    // From one Save to the next, each screen tells for itself whether anything has been typed.
    if (!isOn(tap, ".save") || !isOn(lastTap, ".save")) return tap.stopPropagation();
  }
  lastTap = tap;
  quietUntil = 0;
  if (isOn(tap, "a")) ignoreBounce();
}

export function watchForBounces() {
  document.addEventListener("click", onTap, { capture: true });
}
