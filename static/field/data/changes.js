/** The five things that can be done to a record. */

import { newId } from "./ids.js";
import { talliesOf } from "./indexes.js";

/** @import { Ledger } from "./ledger.js" */
/** @import { Change, Entry, Form, Values } from "./types.js" */

/**
 * Blanks and defaults are left out, so a second tablet that opens the same weir day overwrites nothing.
 * @param {Form} form
 * @param {Values} values
 * @returns {Change}
 */
export function creation(form, values) {
  const given = form.fields.filter((field) => (values[field.name] ?? field.default) !== field.default);
  const stated = Object.fromEntries(given.map(({ name }) => [name, values[name]]));
  return { form: form.name, record: newId(), action: "create", base_version: 0, values: stated };
}

/** A version means something else after a restore, or to another server. `seen` does not. @param {Entry} entry */
const seenIn = ({ seen }) => seen && { seen };

/**
 * @param {Entry} entry The record as the crew saw it.
 * @param {"update" | "void" | "restore"} action
 * @param {Values} values
 * @returns {Change}
 */
export function amendment(entry, action, values = {}) {
  return {
    form: entry.form,
    record: entry.id,
    action,
    base_version: entry.version,
    values,
    ...seenIn(entry),
  };
}

/**
 * @param {Ledger} ledger
 * @param {Form} form
 * @param {Values} line The values that tell one tally line from another.
 * @param {number} step
 * @param {string} tally Which of them, on a form that has several.
 * @returns {Change}
 */
export function increment(ledger, form, line, step, tally = talliesOf(form)[0]) {
  const entry = ledger.shared(form, line);
  return {
    form: form.name,
    record: entry?.id ?? newId(),
    action: "increment",
    base_version: entry?.version ?? 0,
    values: { ...line, [tally]: step },
    // A step replaces no other, so it need not name them.
    ...(entry?.seen && { seen: { changes: entry.seen.changes ?? [] } }),
  };
}

/**
 * The change that would take this one back. Call it before the change is saved.
 * @param {Ledger} ledger
 * @param {Change} change
 * @returns {Change}
 */
export function reversal(ledger, change) {
  const { action, values } = change;
  if (action === "increment") {
    const form = ledger.forms[change.form];
    const [tally] = talliesOf(form).filter((name) => name in values);
    const before = ledger.get(change.record);
    // On a survey a zero is a finding, so a first tap that is taken back leaves the blank that was there.
    if (form.name === "survey_count" && (before?.values[tally] ?? null) === null)
      return { ...change, action: "update", values: { [tally]: null }, ...(before && seenIn(before)) };
    return { ...change, values: { ...values, [tally]: -values[tally] } };
  }
  if (action === "update") {
    const old = ledger.get(change.record)?.values ?? {};
    return { ...change, values: Object.fromEntries(Object.keys(values).map((name) => [name, old[name]])) };
  }
  return { ...change, action: action === "void" ? "restore" : "void", values: {} };
}
