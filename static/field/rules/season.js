import { localMoment } from "./calendar.js";

/** @import { Store } from "../data/store.js" */
/** @import { Field, Setup } from "../data/types.js" */

/** The open season: its setup and its records, always as they are now. */
export class Season {
  #store;

  /** @param {Store} store */
  constructor(store) {
    this.#store = store;
  }

  get setup() {
    return /** @type {Setup} */ (this.#store.setup);
  }

  get rules() {
    return this.setup.season;
  }

  get ledger() {
    return this.#store.ledger;
  }

  get forms() {
    return this.ledger.forms;
  }

  get today() {
    return localMoment(this.rules).date;
  }

  /** How far the tablet's clock was ahead of the server's at the last sync, in milliseconds. @returns {number} */
  get clockError() {
    return this.#store.settings.get("clock_error") ?? 0;
  }

  /** The server's time at the last sync, in milliseconds. */
  get lastServerTime() {
    return Date.parse(this.#store.settings.get("account")?.server_time) || 0;
  }

  /** @param {string} form @param {string} name */
  field(form, name) {
    return /** @type {Field} */ (this.forms[form].fields.find((field) => field.name === name));
  }

  /** @param {string} form */
  lineForms(form) {
    return this.setup.forms.filter(({ parents }) => parents.includes(form));
  }

  /** @param {string} list @param {string} code */
  code(list, code) {
    return this.setup.codes[list]?.find((item) => item.code === code);
  }

  /** @param {string} list @param {string} code */
  codeLabel(list, code) {
    return this.code(list, code)?.label ?? code;
  }

  /**
   * What a field can be set to. A retired option is listed only where a record already has it.
   * @param {Field} field
   * @param {unknown} [current]
   * @returns {[value: string, label: string][]}
   */
  options(field, current) {
    if (field.kind === "choice") return Object.entries(field.choices);
    const places = { site: this.setup.sites, reach: this.setup.reaches }[field.kind];
    const all =
      places?.map(({ id, name, retired }) => ({ code: id, label: name, retired })) ??
      this.setup.codes[field.code_list] ??
      [];
    const kept = [current].flat();
    return all
      .filter(({ code, retired }) => !retired || kept.includes(code))
      .map(({ code, label }) => [code, label]);
  }

  /** The study's species first, then the others that the crew counts. */
  get countedSpecies() {
    const { species, counted_species: counted } = this.rules;
    const others = counted.length
      ? counted
      : this.options(this.field("fish", "species")).map(([code]) => code);
    return [...new Set([species, ...others])].filter(Boolean);
  }

  /** A running total over every sheet of the season. @param {string} species @param {string} measure */
  total(species, measure) {
    const sheets = this.forms.fish.parents.flatMap((form) => this.ledger.live(`form/${form}`));
    return sheets.reduce((sum, { id }) => sum + this.ledger.sum(id, species, measure), 0);
  }
}
