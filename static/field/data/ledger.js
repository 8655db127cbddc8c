import { headerId, keysOf, measuresOf, rankOf, sharedKey, talliesOf, traitsOf } from "./indexes.js";

/** @import { Entry, Form, Queued, Values } from "./types.js" */

/** @param {Form} form @returns {Values} */
export const defaultsOf = (form) =>
  Object.fromEntries(form.fields.map((field) => [field.name, field.default]));

/** One season as the crew sees it: the server's records, with this tablet's queue laid over them. */
export class Ledger {
  /** @type {Map<string, Entry>} */
  #entries = new Map();
  /** The server's copy of each record that the queue has changed. @type {Map<string, Entry | undefined>} */
  #beneath = new Map();
  /** @type {Map<string, string>} */
  #aliases = new Map();
  /** @type {Map<string, Set<string>>} */
  #index = new Map();
  /** @type {Map<string, number>} */
  #sums = new Map();
  /** @type {Map<string, Map<string, Values>>} */
  #batches = new Map();
  /** @type {Map<string, Map<string, any>>} */
  #cache = new Map();
  /** The fish of each sheet that has been asked for, in order. @type {Map<string, Entry[]>} */
  #rows = new Map();

  /** @param {Form[]} forms */
  constructor(forms) {
    this.forms = Object.fromEntries(forms.map((form) => [form.name, form]));
  }

  /** @param {string} id */
  get(id) {
    return this.#entries.get(this.#aliases.get(id) ?? id);
  }

  /** A record's id, and those that it had on a tablet that began it too. @param {string} id */
  namesOf(id) {
    const own = this.get(id)?.id ?? id;
    return [own, ...[...this.#aliases].flatMap(([alias, target]) => (target === own ? [alias] : []))];
  }

  /** Every record under an index key, void or not. @param {string} key */
  filed(key) {
    return Array.from(this.#index.get(key) ?? [], (id) => /** @type {Entry} */ (this.#entries.get(id)));
  }

  /** The records under an index key that count. @param {string} key */
  live(key) {
    return this.filed(key).filter((entry) => !entry.voided && !this.headerOf(entry)?.voided);
  }

  /** A sheet's live fish, oldest first. A new fish adds to the list without sorting it again. @param {string} header */
  fishOn(header) {
    let rows = this.#rows.get(header);
    if (!rows) {
      const fish = this.filed(`lines/${header}`).filter(({ form, voided }) => form === "fish" && !voided);
      const ranked = fish.map((entry) => ({ entry, rank: rankOf(entry) }));
      rows = ranked.sort((one, other) => (one.rank < other.rank ? -1 : 1)).map(({ entry }) => entry);
      this.#rows.set(header, rows);
    }
    return rows;
  }

  /**
   * Work something out as if these records had been saved.
   * @template T
   * @param {Entry[]} entries
   * @param {() => T} work
   */
  supposing(entries, work) {
    const before = entries.map(({ id }) => this.#entries.get(id));
    const rows = new Map(this.#rows);
    this.#rows.clear();
    for (const entry of entries) this.#replace(entry.id, entry);
    try {
      return work();
    } finally {
      for (const [index, { id }] of entries.entries()) this.#replace(id, before[index]);
      this.#rows = rows;
    }
  }

  /** @param {Entry} entry */
  headerOf(entry) {
    return this.get(headerId(this.forms[entry.form], entry.values) ?? "");
  }

  /** @param {Entry} entry @returns {string} */
  dateOf(entry) {
    return (this.headerOf(entry) ?? entry).values.date ?? "";
  }

  /** The record that these values would share with another tablet. @param {Form} form @param {Values} values */
  shared(form, values) {
    const isSameSplit = (/** @type {Entry} */ entry) =>
      (form.split_by ?? []).every((name) => (entry.values[name] ?? null) === (values[name] ?? null));
    return form.shared_by.length ? this.live(sharedKey(form, values)).find(isSameSplit) : undefined;
  }

  /** @param {string} header @param {string} species @param {string} measure */
  sum(header, species, measure) {
    return this.#sums.get(`${header}/${species}/${measure}`) ?? 0;
  }

  /** A sheet's fish, with one line for all those that count alike. @param {string} header @param {string} species */
  batches(header, species) {
    return [...(this.#batches.get(`${header}/${species}`)?.values() ?? [])].filter(({ count }) => count);
  }

  /**
   * Work something out once. A tally clears what was kept under its own sheet, and any other record clears all.
   * @template T
   * @param {string} scope The id of the sheet whose tallies it reads, or any other word if it reads none.
   * @param {string} name
   * @param {() => T} work
   * @returns {T}
   */
  cached(scope, name, work) {
    const kept = within(this.#cache, scope);
    if (!kept.has(name)) kept.set(name, work());
    return kept.get(name);
  }

  /**
   * Take in records from the server, then lay what is left of the queue over them again.
   * @param {Iterable<Entry>} records
   * @param {Record<string, string>} aliases
   * @param {Iterable<Queued>} queue
   */
  rebase(records, aliases, queue) {
    for (const [id, entry] of this.#beneath) this.#replace(id, entry);
    this.#beneath.clear();
    this.#aliases = new Map(Object.entries(aliases));
    for (const record of records) if (this.forms[record.form]) this.#replace(record.id, record);
    for (const operation of queue) this.apply(operation);
  }

  /** @param {Queued} operation */
  apply(operation) {
    const form = this.forms[operation.form];
    if (!form) return;
    const values = { ...operation.values };
    for (const { name, kind } of form.fields) {
      if (kind === "record" && values[name]) values[name] = this.#aliases.get(values[name]) ?? values[name];
    }
    const before = this.get(operation.record) ?? this.#opened(form, operation, values);
    if (!before) return;
    const after = {
      ...before,
      values: { ...before.values, ...values },
      state: stateAfter(before, operation),
    };
    if (operation.action === "increment") {
      after.values = { ...before.values };
      for (const name of talliesOf(form))
        if (name in values) after.values[name] = (before.values[name] ?? 0) + values[name];
    }
    if (operation.action === "void" || operation.action === "restore")
      after.voided = operation.action === "void";
    if (!this.#beneath.has(after.id)) this.#beneath.set(after.id, this.#entries.get(after.id));
    this.#replace(after.id, after);
  }

  /**
   * The record that an operation on an unknown id begins, or joins.
   * @param {Form} form
   * @param {Queued} operation
   * @param {Values} values
   * @returns {Entry | undefined}
   */
  #opened(form, { action, record }, values) {
    if (action !== "create" && action !== "increment") return undefined;
    const whole = { ...defaultsOf(form), ...values };
    const twin = this.shared(form, whole);
    if (twin) this.#aliases.set(record, twin.id);
    if (action === "increment") for (const name of talliesOf(form)) whole[name] = null;
    return twin ?? { form: form.name, id: record, version: 0, voided: false, values: whole };
  }

  /** @param {string} id @param {Entry | undefined} entry */
  #replace(id, entry) {
    const old = this.#entries.get(id);
    if (old) this.#file(old, -1);
    this.#entries.delete(id);
    if (!entry) return;
    this.#entries.set(id, entry);
    this.#file(entry, 1);
  }

  /** @param {Entry} entry @param {1 | -1} sign */
  #file(entry, sign) {
    const form = this.forms[entry.form];
    for (const key of keysOf(form, entry)) {
      const ids = this.#index.get(key) ?? new Set();
      if (sign > 0) this.#index.set(key, ids.add(entry.id));
      else ids.delete(entry.id);
    }
    const { values } = entry;
    const header = headerId(form, values) ?? "";
    if (talliesOf(form).length) this.#cache.delete(header);
    else if (this.#cache.size) this.#cache.clear();
    if (entry.voided || form.name !== "fish") return;
    const rows = this.#rows.get(header);
    const last = sign > 0 && rows?.at(-1);
    if (last && rankOf(last) < rankOf(entry)) rows?.push(entry);
    else this.#rows.delete(header);
    const [place, count] = [`${header}/${values.species}`, sign * (values.count ?? 0)];
    for (const measure of measuresOf(values)) {
      const key = `${place}/${measure}`;
      this.#sums.set(key, (this.#sums.get(key) ?? 0) + count);
    }
    const [batches, traits] = [within(this.#batches, place), traitsOf(values)];
    const likeness = Object.values(traits).join("/");
    const batch = batches.get(likeness) ?? { ...traits, count: 0 };
    batch.count += count;
    batches.set(likeness, batch);
  }
}

/** @template T @param {Map<string, Map<string, T>>} maps @param {string} key @returns {Map<string, T>} */
function within(maps, key) {
  if (!maps.has(key)) maps.set(key, new Map());
  return /** @type {Map<string, T>} */ (maps.get(key));
}

/** @param {Entry} before @param {Queued} operation @returns {Entry["state"]} */
function stateAfter(before, { result }) {
  if (before.state === "held" || result?.status === "held") return "held";
  return result ? before.state : "waiting";
}
