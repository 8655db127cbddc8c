/** The grid's rows: what is typed in each, and what the server has of it. It knows nothing of the page. */

import { completed, suggested } from "./suggestions.js";

/** @import { Answer, Cells, Column, Line, Row, SentRow, Setup } from "./types.js" */

export const DITTO = /^["“”„〃]$/;

/** `randomUUID` is missing on a camp's plain HTTP. */
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @param {Row} row */
export const isStruck = (row) => row.struck ?? row.line?.voided ?? false;

/** @param {Row} row */
export function isUnsaved(row) {
  const isTyped = Object.keys(row.typed).length > 0;
  if (row.sent) return true;
  // A new row whose cells were all rubbed out again is no fish.
  return row.line
    ? isTyped || row.struck !== null
    : Object.values(row.typed).some((text) => text.trim()) && !row.struck;
}

export class Sheet {
  /** @type {Row[]} */
  rows = [];
  /** The columns in view. Only they take suggestions, so that nothing is stored unseen. @type {Column[]} */
  shown;
  #lastOrder = 0;

  /** @param {Setup} setup @param {Row[]} drafts @param {(row: Row) => void} onChange */
  constructor(setup, drafts, onChange) {
    this.setup = setup;
    this.shown = setup.columns;
    this.columns = Object.fromEntries(setup.columns.map((column) => [column.name, column]));
    this.onChange = onChange;
    for (const line of setup.lines)
      this.rows.push(this.#row({ line, isOpen: false, warnings: line.warnings }));
    for (const draft of drafts) this.#takeUp(draft);
    this.#leaveRoom();
  }

  /** @param {Partial<Row>} parts @returns {Row} */
  #row(parts) {
    this.#lastOrder = Math.max(this.#lastOrder + 0.001, Date.now());
    const blank = { line: null, typed: {}, struck: null, sent: null, faults: {}, warnings: [] };
    return { key: newKey(), order: this.#lastOrder, state: "typing", isOpen: true, ...blank, ...parts };
  }

  /** @param {Row} draft */
  #takeUp(draft) {
    const { line } = draft;
    const same = line && this.rows.find((row) => row.line?.id === line.id && !isUnsaved(row));
    if (!line || !same?.line) return void this.rows.push(draft);
    // A correction stays one of the value that was in view, so that another person's is not overwritten unseen.
    const seen = Object.fromEntries(Object.keys(draft.typed).map((name) => [name, line.cells[name] ?? ""]));
    Object.assign(same, draft, { line: { ...same.line, cells: { ...same.line.cells, ...seen } } });
  }

  #leaveRoom() {
    const last = this.rows.at(-1);
    if (!last?.isOpen || last.struck) this.rows.push(this.#row({}));
  }

  get lastRow() {
    return this.rows[this.rows.length - 1];
  }

  /** @param {Row} row @returns {Cells} */
  #typedIn(row) {
    const known = Object.entries(row.typed).filter(([name]) => name in this.columns);
    return Object.fromEntries(known.map(([name, text]) => [name, completed(this.columns[name], text)]));
  }

  /** The cells of the rows above that count, the nearest first. @param {Row} row */
  above(row) {
    const earlier = this.rows.slice(0, this.rows.indexOf(row)).filter((each) => !isStruck(each));
    return earlier
      .reverse()
      .map((each) => ({ ...this.setup.protocol.usual, ...each.line?.cells, ...this.#typedIn(each) }));
  }

  /** @param {Row} row @param {Cells[]} [above] @returns {Cells} */
  cellsOf(row, above) {
    const typed = this.#typedIn(row);
    if (!row.isOpen) return { ...row.line?.cells, ...typed };
    const likely = suggested(this.setup.protocol, typed, above ?? this.above(row));
    return { ...Object.fromEntries(this.shown.map(({ name }) => [name, likely[name] ?? ""])), ...typed };
  }

  /** @param {Row} row @param {Cells} cells */
  type(row, cells) {
    Object.assign(row.typed, cells);
    for (const name of Object.keys(cells)) delete row.faults[name];
    if (row.state !== "pasted") row.state = "typing";
    this.onChange(row);
  }

  /** Put back what a stored cell holds. @param {Row} row @param {string} name @returns {boolean} Whether it had changed. */
  takeBack(row, name) {
    if (!row.line || !(name in row.typed)) return false;
    this.type(row, { [name]: row.line.cells[name] ?? "" });
    // What is on its way to the server must be changed back there.
    if (!row.sent) delete row.typed[name];
    if (!isUnsaved(row)) row.faults = {};
    this.onChange(row);
    return true;
  }

  /** The row is to be stored as it now looks. @param {Row} row */
  finish(row) {
    if (!isUnsaved(row)) return;
    if (row.isOpen) row.typed = this.cellsOf(row);
    Object.assign(row, { isOpen: false, state: "ready" });
    this.#leaveRoom();
    this.onChange(row);
  }

  /** Strike a row out, or bring it back. @param {Row} row */
  strike(row) {
    if (row.isOpen && !isUnsaved(row) && !row.struck) return;
    if (row.isOpen) row.typed = this.cellsOf(row);
    Object.assign(row, { struck: !isStruck(row), isOpen: false, faults: {} });
    if (row.state !== "pasted") row.state = "ready";
    this.#leaveRoom();
    this.onChange(row);
  }

  /** New rows, which wait to be looked over. @param {Cells[]} pasted */
  paste(pasted) {
    const inHand = this.lastRow;
    const above = this.above(inHand);
    const rows = pasted.map((cells) => {
      const row = this.#row({ state: "pasted" });
      for (const [name, text] of Object.entries(cells))
        row.typed[name] = DITTO.test(text) ? (above[0]?.[name] ?? "") : text;
      // A tag is never made up for a row that was copied without one.
      if ("tag" in this.columns) row.typed.tag ??= "";
      Object.assign(row, { typed: this.cellsOf(row, above), isOpen: false });
      above.unshift({ ...this.setup.protocol.usual, ...row.typed });
      return row;
    });
    this.rows.splice(-1, 0, ...rows);
    inHand.order = this.#row({}).order;
    for (const row of [...rows, inHand]) this.onChange(row);
    return rows;
  }

  discardPasted() {
    for (const row of this.rows.filter(({ state }) => state === "pasted")) this.#drop(row);
  }

  /** @param {Row} row */
  #drop(row) {
    this.rows.splice(this.rows.indexOf(row), 1);
    this.#leaveRoom();
    this.onChange(Object.assign(row, { typed: {}, struck: null, sent: null }));
  }

  /** Follow a row that another tab also has, so that it is not finished twice. @param {string} key @param {Row | null} theirs */
  mirror(key, theirs) {
    const row = this.rows.find((each) => each.key === key);
    if (row && theirs) Object.assign(row, theirs);
    else if (row && isUnsaved(row) && !row.sent) this.#drop(row);
    this.#leaveRoom();
    return row;
  }

  /** @param {Row} row @returns {SentRow} */
  asSent(row) {
    const { key, line } = row;
    const cells = this.#typedIn(row);
    const was = Object.fromEntries(
      line ? Object.keys(cells).map((name) => [name, line.cells[name] ?? ""]) : [],
    );
    return { key, id: line?.id ?? null, cells, was, voided: line ? row.struck : null };
  }

  /** The next rows for the server. @returns {Row[]} */
  outgoing() {
    const due = this.rows.filter((row) => row.sent || (row.state === "ready" && isUnsaved(row)));
    const rows = due.slice(0, this.setup.rowsARequest);
    for (const row of rows.filter(({ sent }) => !sent))
      this.onChange(Object.assign(row, { sent: this.asSent(row) }));
    return rows;
  }

  /** The row may have been typed in since it was sent. @param {Row} row @param {SentRow} sent @param {Answer} answer */
  accept(row, sent, { line, faults }) {
    const now = this.asSent(row);
    const isAsSent = JSON.stringify(now) === JSON.stringify(sent);
    row.sent = null;
    row.faults = faults;
    if (line) this.#learn(row, line, Object.keys(sent.cells));
    if (!Object.keys(faults).length) {
      for (const [name, text] of Object.entries(sent.cells))
        if (now.cells[name] === text) delete row.typed[name];
      if (row.struck === line?.voided) row.struck = null;
    } else if (isAsSent) {
      row.state = "refused";
    }
    this.onChange(row);
  }

  /** @param {Row} row @param {Line} line @param {string[]} answered */
  #learn(row, line, answered) {
    // After a lost answer and a reload, the page has listed this line already.
    const listed = this.rows.find((each) => each !== row && each.line?.id === line.id && !isUnsaved(each));
    if (listed) {
      this.rows.splice(this.rows.indexOf(row), 1);
      this.rows.splice(this.rows.indexOf(listed), 1, row);
    }
    const unanswered = Object.keys(row.typed).filter((name) => !answered.includes(name));
    const seen = Object.fromEntries(unanswered.map((name) => [name, (row.line ?? line).cells[name] ?? ""]));
    Object.assign(row, { line: { ...line, cells: { ...line.cells, ...seen } }, warnings: line.warnings });
  }

  /** What would happen to a pasted row. @param {Row} row @param {Answer} answer */
  foresee(row, { line, faults }) {
    if (row.state === "pasted") this.onChange(Object.assign(row, { faults, warnings: line?.warnings ?? [] }));
  }
}
