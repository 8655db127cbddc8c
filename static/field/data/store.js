import { answer, Database, readAll } from "./database.js";
import { newId } from "./ids.js";
import { Ledger } from "./ledger.js";
import { PULL_TABLES, recordsOf, writeFreshStart, writePull } from "./pulls.js";

/** @import { Pull } from "./pulls.js" */
/** @import { Change, Entry, Queued, Result, SeasonListing, Setup } from "./types.js" */

const PAYLOAD_VERSION = 1;

/** Everything on this tablet. Fires "change" whenever records or the queue change, in any tab. */
export class Store extends EventTarget {
  #database;
  #otherTabs;
  /** @type {Promise<unknown>} */
  #lastTurn = Promise.resolve();
  #reloadDue = false;
  /** @type {Map<string, any>} */
  settings = new Map();
  /** @type {Map<string, any>} */
  drafts = new Map();
  /** Operations by id, oldest first. @type {Map<string, Queued>} */
  queue = new Map();
  waiting = 0;
  held = 0;
  seasonId = "";
  ledger = new Ledger([]);

  /** @param {string} name */
  constructor(name) {
    super();
    this.#database = new Database(name);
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

  /** Read the tablet's data afresh. @param {string} [seasonId] By default, the season last chosen. */
  open(seasonId) {
    this.#reloadDue = true;
    return this.#inTurn(async () => {
      this.#reloadDue = false;
      await this.#load(seasonId);
      if (this.device) return;
      await this.#database.transact(["settings"], "strict", async ({ settings }) => {
        const id = newId();
        const device = { id, name: `Tablet ${id.slice(-4).toUpperCase()}` };
        if (!(await answer(settings.get("device")))) settings.put(device, "device");
      });
      await this.#load(seasonId);
    });
  }

  /**
   * Resolves once the change is on disk. The draft that follows it is written with it, so that
   * a crash cannot bring a saved fish back as a half-typed one.
   * @param {Change} change
   * @param {{key: string, value: unknown}} [draft]
   */
  save(change, draft) {
    const stamp = { id: newId(), payload_version: PAYLOAD_VERSION, recorded_at: new Date().toISOString() };
    const unnumbered = { ...change, ...stamp, device: this.device.id, season: this.seasonId };
    // A screen that opens while the disk works must not offer this entry again.
    if (draft) this.drafts.set(draft.key, draft.value);
    return this.#inTurn(async () => {
      if (draft) this.drafts.set(draft.key, draft.value);
      const sequence = await this.#database.transact(["queue", "drafts"], "strict", ({ queue, drafts }) => {
        if (draft) drafts.put(draft.value, draft.key);
        const added = answer(queue.add(unnumbered));
        // Otherwise the disk would wait until the screen had been drawn.
        queue.transaction.commit();
        return added;
      });
      const operation = { ...unnumbered, sequence: Number(sequence) };
      this.queue.set(operation.id, operation);
      this.waiting++;
      if (operation.season === this.seasonId) this.ledger.apply(operation);
      this.#announce();
    });
  }

  /** @param {string} key @param {unknown} value */
  keepDraft(key, value) {
    return this.#keep("drafts", key, value);
  }

  /** @param {string} key @param {unknown} value */
  remember(key, value) {
    return this.#keep("settings", key, value);
  }

  /** Note the server's answers. If the note cannot be written, a replay does no harm. @param {Result[]} results */
  acknowledge(results) {
    return this.#inTurn(async () => {
      const answered = results.flatMap((result) => {
        const operation = this.queue.get(result.id);
        return operation ? [Object.assign(operation, { result })] : [];
      });
      await this.#database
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
      const settings = await this.#database.transact(PULL_TABLES, "strict", (tables) =>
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
      await this.#database.transact(PULL_TABLES, "strict", (tables) => writeFreshStart(tables, season));
      await this.#load(this.seasonId);
      this.#announce();
    });
  }

  /** @param {string} [seasonId] */
  async #load(seasonId) {
    const names = ["settings", "drafts", "queue", "records"];
    const read = await this.#database.transact(names, "read", async (tables) => {
      const settings = await readAll(tables.settings);
      const season = seasonId || (settings.get("season") ?? "");
      const [drafts, queue, records] = await Promise.all([
        readAll(tables.drafts),
        answer(tables.queue.getAll()),
        answer(tables.records.getAll(recordsOf(season))),
      ]);
      return { settings, season, drafts, queue, records };
    });
    this.settings = read.settings;
    this.drafts = read.drafts;
    this.seasonId = read.season;
    this.queue = new Map(read.queue.map((operation) => [operation.id, operation]));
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

  /**
   * Neither kind of value is field data, so a full disk must not stop entry or sync here.
   * @param {"drafts" | "settings"} table
   * @param {string} key
   * @param {unknown} value
   */
  #keep(table, key, value) {
    this[table].set(key, value);
    return this.#inTurn(async () => {
      this[table].set(key, value);
      await this.#database
        .transact([table], "relaxed", (tables) => tables[table].put(value, key))
        .catch(() => {});
    });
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
