/** Takes finished rows to the server, in order, and goes on trying until it answers. */

import { typist } from "./drafts.js";

/** @import { Sheet } from "./sheet.js" */
/** @import { Answer, Row, SentRow } from "./types.js" */

const PATIENCE_MS = 30_000;
const RETRY_MS = 5000;

export class Sender {
  /** Why the last rows got no answer. @type {{reason: string, needsSignIn: boolean} | null} */
  trouble = null;
  #isBusy = false;

  /** @param {Sheet} sheet @param {() => void} onChange */
  constructor(sheet, onChange) {
    this.sheet = sheet;
    this.onChange = onChange;
    for (const event of ["online", "focus"]) window.addEventListener(event, () => this.send());
    setInterval(() => this.send(), RETRY_MS);
  }

  async send() {
    if (this.#isBusy) return;
    this.#isBusy = true;
    try {
      for (let rows = this.sheet.outgoing(); rows.length; rows = this.sheet.outgoing()) {
        const sent = rows.flatMap((row) => row.sent ?? []);
        const answers = await this.#ask(sent, {});
        if (!answers) break;
        for (const [place, row] of rows.entries()) this.sheet.accept(row, sent[place], answers[place]);
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** Find the faults of pasted rows, and store nothing. @param {Row[]} rows */
  async tryOut(rows) {
    const { sheet } = this;
    for (let start = 0; start < rows.length; start += sheet.setup.rowsARequest) {
      const some = rows.slice(start, start + sheet.setup.rowsARequest);
      const answers = await this.#ask(
        some.map((row) => sheet.asSent(row)),
        { trial: "yes" },
      );
      if (!answers) return;
      for (const [place, row] of some.entries()) sheet.foresee(row, answers[place]);
    }
  }

  /** @param {SentRow[]} rows @param {Record<string, string>} more @returns {Promise<Answer[] | undefined>} */
  async #ask(rows, more) {
    // The cookie, since a sign-in in another tab replaces the page's own token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
    const response = await fetch(this.sheet.setup.saveUrl, {
      method: "POST",
      headers: { "X-CSRFToken": token },
      body: new URLSearchParams({ rows: JSON.stringify(rows), typist: typist(), ...more }),
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).catch(() => null);
    /** @type {{answers?: Answer[], message?: string} | undefined} */
    const reply = await response?.json().catch(() => undefined);
    const status = response?.status ?? 0;
    this.trouble = reply?.answers
      ? null
      : { reason: reply?.message ?? reasonFor(status), needsSignIn: [401, 403, 404].includes(status) };
    this.onChange();
    return reply?.answers;
  }
}

/** @param {number} status */
function reasonFor(status) {
  if (status === 401) return "Your sign-in has ended.";
  if (status === 403 || status === 404)
    return "Your sign-in has ended, or no longer lets you change this sheet.";
  return status >= 400 ? `The server answered with error ${status}.` : "The server cannot be reached.";
}
