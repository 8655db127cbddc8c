import { answer, Database, isKeyTaken, readAll } from "./database.js";
import { Drafts, writeDraft } from "./drafts.js";
import { followId, newId } from "./ids.js";
import { Ledger } from "./ledger.js";
import { PULL_TABLES, recordsOf, writeFreshStart, writePull } from "./pulls.js";

/** @import { DraftStep } from "./drafts.js" */
/** @import { Pull } from "./pulls.js" */
/** @import { Account, Change, Entry, Person, Queued, Result, SeasonListing, Setup } from "./types.js" */

// After an early `commit`, Firefox stores the rest of a transaction although its token was refused.
const COMMITS_ALL_OR_NOTHING = !globalThis.navigator?.userAgent.includes("Gecko/");
const PAYLOAD_VERSION = 1;

/**
 * What one tap saves: all of it or none, and only once however often it is tried.
 * @typedef {object} Write
 * @property {string} token
 * @property {Omit<Queued, "sequence">[]} operations
 * @property {DraftStep[]} drafts
 */

/** Everything on this tablet. Fires "change" whenever records or the queue change, in any tab. */
export class Store extends EventTarget {
  #otherTabs;
  /** @type {Promise<unknown>} */
  #lastTurn = Promise.resolve();
  #reloadDue = false;
  /** @type {Map<string, any>} */
  settings = new Map();
  drafts = new Drafts((step) =>
    this.#inTurn(() =>
      this.database.transact(["drafts"], "relaxed", ({ drafts }) => writeDraft(drafts, step)),
    ),
  );
  /** Operations by id, oldest first. @type {Map<string, Queued>} */
  queue = new Map();
  waiting = 0;
  held = 0;
  seasonId = "";
  ledger = new Ledger([]);

  /** @param {string} name */
  constructor(name) {
    super();
    this.database = new Database(name);
    this.#otherTabs = new BroadcastChannel(name);
    this.#otherTabs.onmessage = () => {
      if (!this.#reloadDue) this.open(this.seasonId);
    };
  }

  /** @returns {{id: string, name: string}} */
  get device() {
    return this.settings.get("device");
  }

  /** @returns {Setup | undefined} */
  get setup() {
    return this.settings.get(`setup/${this.seasonId}`);
  }

  /** Whether a season is open whose records have not all arrived once. */
  get lacksRecords() {
    return Boolean(this.setup) && !this.settings.has(`fetched/${this.seasonId}`);
  }

  /** The seasons in which the last person to sign in may record. @returns {SeasonListing[]} */
  get seasons() {
    /** @type {SeasonListing[]} */
    const all = this.settings.get("account")?.seasons ?? [];
    return all.filter(({ role }) => role !== "viewer");
  }

  /** Everyone to whom the tablet can be handed in the open season. @returns {Person[]} */
  get crew() {
    /** @type {Account | undefined} */
    const account = this.settings.get("account");
    return account?.crews?.[this.setup?.season.project ?? ""] ?? (account ? [account.user] : []);
  }

  /** Who is recording: the last to be handed the tablet, or else the last to sign in. @returns {Person | undefined} */
  get person() {
    const holder = this.settings.get("holder");
    return this.crew.find(({ username }) => username === holder) ?? this.settings.get("account")?.user;
  }

  /** @param {string | null} username Null for whoever is signed in. */
  async handTo(username) {
    await this.remember("holder", username);
    this.#announce();
  }

  /** Read the tablet's data afresh. @param {string} [seasonId] By default, the season last chosen. */
  open(seasonId) {
    this.#reloadDue = true;
    return this.#inTurn(async () => {
      this.#reloadDue = false;
      await this.#load(seasonId);
      if (this.device) return;
      await this.database.transact(["settings"], "strict", async ({ settings }) => {
        const id = newId();
        const device = { id, name: `Tablet ${id.slice(-4).toUpperCase()}` };
        if (!(await answer(settings.get("device")))) settings.put(device, "device");
      });
      await this.#load(seasonId);
    });
  }

  /**
   * Stamp changes as made here and now. Their drafts move on at once, so that a screen which opens while
   * the disk works does not offer the entry again.
   * @param {Change[]} changes
   * @param {DraftStep[]} drafts
   * @returns {Write}
   */
  prepare(changes, drafts = []) {
    const stamp = {
      payload_version: PAYLOAD_VERSION,
      recorded_at: new Date().toISOString(),
      device: this.device.id,
      season: this.seasonId,
      ...(this.person && { author: this.person.username }),
    };
    const operations = changes.map((change) => ({ ...change, id: newId(), ...stamp }));
    for (const step of drafts) this.drafts.hold(step);
    return { token: drafts.find(({ token }) => token)?.token ?? operations[0].id, operations, drafts };
  }

  /**
   * Resolves once it is on disk. The drafts are written with it, so that a crash cannot bring a saved fish
   * back as a half-typed one.
   * @param {Write} write
   * @returns {Promise<boolean>} False if it had been saved before, and so nothing was added.
   */
  write({ token, operations, drafts }) {
    /** @param {Record<string, IDBObjectStore>} tables */
    const work = (tables) => {
      tables.tokens.add({ token });
      for (const step of drafts) writeDraft(tables.drafts, step);
      const added = operations.map((operation) => answer(tables.queue.add(operation)));
      // Otherwise the disk would wait until the screen had been drawn.
      if (COMMITS_ALL_OR_NOTHING) tables.queue.transaction.commit();
      return Promise.all(added);
    };
    return this.#inTurn(async () => {
      const sequences = await this.database
        .transact(["queue", "drafts", "tokens"], "strict", work)
        .catch(async (error) => {
          // Engines differ in how they report a taken key after `commit`, so the table itself is asked.
          if (!isKeyTaken(error) && !(await this.isWritten(token).catch(() => false))) throw error;
        });
      for (const step of drafts) this.drafts.settle(step);
      if (!sequences) return this.#load(this.seasonId).then(() => false);
      for (const [index, unnumbered] of operations.entries()) {
        const operation = { ...unnumbered, sequence: Number(sequences[index]) };
        this.queue.set(operation.id, operation);
        this.waiting++;
        if (operation.season === this.seasonId) this.ledger.apply(operation);
      }
      this.#announce();
      return true;
    });
  }

  /** @param {string} token */
  async isWritten(token) {
    return Boolean(
      await this.database.transact(["tokens"], "read", ({ tokens }) => answer(tokens.count(token))),
    );
  }

  /** @param {Change} change */
  save(change) {
    return this.write(this.prepare([change]));
  }

  /** A setting is no field data, so a full disk must not stop entry or sync here. @param {string} key @param {unknown} value */
  remember(key, value) {
    this.settings.set(key, value);
    return this.#inTurn(async () => {
      this.settings.set(key, value);
      await this.database
        .transact(["settings"], "relaxed", ({ settings }) => settings.put(value, key))
        .catch(() => {});
    });
  }

  /** Note the server's answers. If the note cannot be written, a replay does no harm. @param {Result[]} results */
  acknowledge(results) {
    return this.#inTurn(async () => {
      const answered = results.flatMap((result) => {
        const operation = this.queue.get(result.id);
        return operation ? [Object.assign(operation, { result })] : [];
      });
      await this.database
        .transact(["queue"], "relaxed", async ({ queue }) => {
          const found = await Promise.all(answered.map(({ sequence }) => answer(queue.count(sequence))));
          for (const [index, operation] of answered.entries()) if (found[index]) queue.put(operation);
        })
        .catch(() => {});
      this.#rebase([]);
      this.#announce();
    });
  }

  /**
   * @param {string} season
   * @param {Pull} pull
   * @returns {Promise<boolean>} False if another tab moved the cursor first, which makes this pull stale.
   */
  takeIn(season, pull) {
    return this.#inTurn(async () => {
      const settings = await this.database.transact(PULL_TABLES, "strict", (tables) =>
        writePull(tables, season, pull),
      );
      if (!settings) return this.#load(this.seasonId).then(() => false);
      for (const [key, value] of Object.entries(settings)) this.settings.set(key, value);
      for (const { id } of pull.settled) this.queue.delete(id);
      this.#rebase(season === this.seasonId ? pull.records.values() : []);
      this.#announce();
      return true;
    });
  }

  /** For a server that was put back to an earlier state, and may lack what it once acknowledged. @param {string} season */
  startOver(season) {
    return this.#inTurn(async () => {
      await this.database.transact(PULL_TABLES, "strict", (tables) => writeFreshStart(tables, season));
      await this.#load(this.seasonId);
      this.#announce();
    });
  }

  /** @param {string} [seasonId] */
  async #load(seasonId) {
    const names = ["settings", "drafts", "tokens", "queue", "records"];
    const read = await this.database.transact(names, "read", async (tables) => {
      const settings = await readAll(tables.settings);
      const season = seasonId || (settings.get("season") ?? "");
      const [queue, records] = await Promise.all([
        answer(tables.queue.getAll()),
        answer(tables.records.getAll(recordsOf(season))),
        this.drafts.load(tables),
      ]);
      return { settings, season, queue, records };
    });
    this.settings = read.settings;
    this.seasonId = read.season;
    this.queue = new Map(read.queue.map((operation) => [operation.id, operation]));
    followId(read.queue.at(-1)?.id ?? "");
    this.ledger = new Ledger(this.setup?.forms ?? []);
    this.#rebase(read.records);
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Iterable<Entry>} records */
  #rebase(records) {
    const queue = [...this.queue.values()];
    const aliases = this.settings.get(`aliases/${this.seasonId}`) ?? {};
    const ours = queue.filter(({ season }) => season === this.seasonId);
    this.ledger.rebase(records, aliases, ours);
    this.waiting = queue.filter(({ result }) => !result).length;
    this.held = queue.filter(({ result }) => result?.status === "held").length;
  }

  #announce() {
    this.#otherTabs.postMessage("change");
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Memory and disk change together, one task at a time.
   * @template T
   * @param {() => Promise<T>} task
   */
  #inTurn(task) {
    const turn = this.#lastTurn.then(task);
    this.#lastTurn = turn.catch(() => {});
    return turn;
  }
}
