// Fingers leave longer gaps than this between keys. A reader does not.
const READER_GAP_MS = 45;
// Three fast digits are a length.
const TAG_SHAPE = /\d.*\d.*\d.*\d/;

/**
 * Tells a tag reader that types from a person, wherever the caret is.
 * @template State
 * @param {() => State | null} snapshot Taken as a burst begins, so that whatever its keys did can be put back.
 *   Null leaves the burst to the box that has the caret.
 * @param {(tag: string, before: State) => void} onRead
 * @returns {(event: KeyboardEvent) => boolean} True for the key that ended a read.
 */
export function tagReader(snapshot, onRead) {
  let burst = "";
  let lastKeyAt = -Infinity;
  /** @type {State | null} */
  let before = null;
  return (event) => {
    const ends = event.key === "Enter" || event.key === "Tab";
    if (!ends && event.key.length > 1) return false;
    if (event.timeStamp - lastKeyAt > READER_GAP_MS) burst = "";
    lastKeyAt = event.timeStamp;
    if (!ends) {
      if (!burst) before = snapshot();
      burst += event.key;
      return false;
    }
    const tag = burst.trim();
    burst = "";
    if (!before || !TAG_SHAPE.test(tag)) return false;
    event.preventDefault();
    onRead(tag, before);
    return true;
  };
}
