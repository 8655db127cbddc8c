/** Small notes in the browser's own storage. Unlike the database, it answers before a page closes. */

/** @typedef {"localStorage" | "sessionStorage"} Shelf */

/** @param {Shelf} shelf @param {string} name @param {unknown} [value] Without one, the note is removed. */
export function writeNote(shelf, name, value) {
  try {
    if (value === undefined) window[shelf].removeItem(`weirlog-${name}`);
    else window[shelf].setItem(`weirlog-${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** @param {Shelf} shelf @param {string} name @returns {any} */
export function readNote(shelf, name) {
  try {
    return JSON.parse(window[shelf].getItem(`weirlog-${name}`) ?? "null");
  } catch {
    return null;
  }
}

/** The notes whose names begin so, in the order of their names. @param {Shelf} shelf @param {string} start */
export function readNotes(shelf, start) {
  const names = Object.keys(window[shelf]).flatMap((key) => key.match(/^weirlog-(.+)/)?.[1] ?? []);
  return names
    .filter((name) => name.startsWith(start))
    .sort()
    .flatMap((name) => readNote(shelf, name) ?? []);
}
