import { tagReader } from "./tag-reader.js";

/** @import { Recorder } from "./recorder.js" */

/**
 * For screens that take no tag, where a reader's digits and its Enter would count fish.
 * @param {Recorder} recorder
 * @param {() => void} [onRead]
 * @returns {(event: KeyboardEvent) => boolean} True for the key that ended a read.
 */
export function strayReads(recorder, onRead) {
  return tagReader(
    () => true,
    (tag) => {
      onRead?.();
      recorder.refuse(`Tag ${tag}`, "Read tags on the Fish tab.");
    },
  );
}
