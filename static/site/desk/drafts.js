/** Rows that the server does not have yet, kept in the browser for the person who typed them. */

/** @import { Row } from "./types.js" */

/** @typedef {{title: string, url: string, row: Row}} Draft */

export const typist = () => document.querySelector("meta[name=typist]")?.getAttribute("content") ?? "";
const ownPrefix = () => `weirlog/desk-rows/${typist()}/`;

/** A browser may forbid storage altogether. @param {string} prefix @returns {Draft[]} */
function draftsUnder(prefix) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return keys.map((key) => JSON.parse(localStorage[key]));
  } catch {
    return [];
  }
}

export function sheetsWithDrafts() {
  /** @type {Map<string, {title: string, url: string, rows: number}>} */
  const sheets = new Map();
  for (const { title, url } of draftsUnder(ownPrefix())) {
    sheets.set(url, { title, url, rows: (sheets.get(url)?.rows ?? 0) + 1 });
  }
  return [...sheets.values()];
}

/** Each row has an entry of its own, so that two tabs on one sheet do not write over each other. */
export class Drafts {
  /** Whether the browser has refused to keep a row. */
  hasFailed = false;

  /** @param {{title: string, url: string}} sheet */
  constructor({ title, url }) {
    this.sheet = { title, url };
    this.prefix = `${ownPrefix()}${url}/`;
  }

  rows() {
    return draftsUnder(this.prefix)
      .map(({ row }) => row)
      .sort((one, other) => one.order - other.order);
  }

  /** @param {Row} row @param {boolean} isUnsaved */
  update(row, isUnsaved) {
    try {
      if (isUnsaved) localStorage.setItem(this.prefix + row.key, JSON.stringify({ ...this.sheet, row }));
      else localStorage.removeItem(this.prefix + row.key);
    } catch {
      this.hasFailed = true;
    }
  }

  /** @param {(key: string, row: Row | null) => void} listener Given null once the row is saved or dropped. */
  onChangeInAnotherTab(listener) {
    window.addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(this.prefix))
        listener(key.slice(this.prefix.length), newValue ? JSON.parse(newValue).row : null);
    });
  }
}
