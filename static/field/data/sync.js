import { isStorageFull } from "./database.js";
import { askServer, SyncError } from "./server.js";

/** @import { Trouble } from "./server.js" */
/** @import { Pull } from "./pulls.js" */
/** @import { Store } from "./store.js" */
/** @import { Account, Queued, Reply } from "./types.js" */

// Small enough to get through a weak link before it drops.
const BATCH_SIZE = 250;

/** Sends the queue and fetches other tablets' records. Fires "change" after each round. */
export class Sync extends EventTarget {
  #store;
  #ask;
  /** @type {Promise<void> | null} */
  #round = null;
  #again = false;
  /** @type {Trouble | "online" | "unknown"} */
  state = "unknown";
  message = "";

  /** @param {Store} store @param {typeof askServer} ask */
  constructor(store, ask = askServer) {
    super();
    this.#store = store;
    this.#ask = ask;
  }

  /** Resolves after a round that began no earlier than this call. It never rejects: see `state`. */
  run() {
    this.#again = true;
    this.#round ??= (async () => {
      while (this.#again) {
        this.#again = false;
        await this.#attempt();
      }
      this.#round = null;
    })();
    return this.#round;
  }

  /** Open a season, fetching its forms if the tablet has never had them. @param {string} season */
  async choose(season) {
    if (!this.#store.settings.has(`setup/${season}`)) await this.#fetchSetup(season);
    await this.#store.remember("season", season);
    await this.#store.open(season);
  }

  async #attempt() {
    try {
      await this.#syncEverySeason();
      this.state = "online";
      this.message = "";
    } catch (error) {
      this.state = error instanceof SyncError ? error.trouble : "failed";
      this.message = error instanceof Error ? error.message : String(error);
      if (isStorageFull(error)) this.message = "This tablet's storage is full, so it cannot take in records.";
    }
    this.dispatchEvent(new Event("change"));
  }

  async #syncEverySeason() {
    const store = this.#store;
    /** @type {Account} */
    const account = await this.#ask("");
    await store.remember("account", account);
    await store.remember("clock_error", Date.now() - Date.parse(account.server_time));
    const seasons = new Set([store.seasonId, ...Array.from(store.queue.values(), ({ season }) => season)]);
    seasons.delete("");
    // One season's refusal must not keep another's fish from the server.
    const failures = [];
    for (const season of seasons) {
      try {
        await this.#syncSeason(season);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length) throw failures[0];
    await store.remember("synced_at", Date.now());
  }

  /** @param {string} season */
  async #syncSeason(season) {
    const store = this.#store;
    const queued = () => [...store.queue.values()].filter((operation) => operation.season === season);
    let pull = this.#newPull(season);
    for (;;) {
      const unsent = queued().filter(({ result }) => !result);
      const answered = new Set(queued().flatMap(({ id, result }) => (result ? [id] : [])));
      const batch = unsent.slice(0, BATCH_SIZE);
      const waiting = unsent.length - batch.length;
      const request = { device: store.device, cursor: pull.cursor, waiting, operations: batch.map(asSent) };
      /** @type {Reply} */
      const reply = await this.#ask(`${season}/`, request);
      if (pull.cursor && epochOf(pull.cursor) !== epochOf(reply.cursor)) {
        await store.startOver(season);
        pull = this.#newPull(season);
        continue;
      }
      for (const { id } of reply.results) answered.add(id);
      if (reply.results.length) await store.acknowledge(reply.results);
      if (batch.some(({ id }) => !answered.has(id))) {
        throw new SyncError("failed", "The server did not answer for every entry. They will be sent again.");
      }
      for (const record of reply.records) pull.records.set(record.id, record);
      Object.assign(pull.aliases, reply.aliases);
      pull.cursor = reply.cursor;

      // An answered operation stays over the ledger until the records that show it are all here.
      const finished = !waiting && !reply.more;
      if (!finished && answered.size) continue;
      const held = new Set(reply.held);
      pull.settled = queued().filter(({ id }) => answered.has(id) && !held.has(id));
      const isNews = pull.records.size || pull.settled.length || pull.cursor !== pull.from;
      const taken = !isNews || (await store.takeIn(season, pull));
      if (finished && taken) {
        if (!store.settings.has(`fetched/${season}`)) await store.remember(`fetched/${season}`, true);
        const known = store.settings.get(`setup/${season}`)?.setup_revision;
        if (reply.setup_revision !== known)
          await this.#fetchSetup(season).then(() => store.open(store.seasonId));
        return;
      }
      pull = this.#newPull(season);
    }
  }

  /** @param {string} season @returns {Pull} */
  #newPull(season) {
    const cursor = this.#store.settings.get(`cursor/${season}`) ?? null;
    return { from: cursor, cursor, records: new Map(), aliases: {}, settled: [] };
  }

  /** @param {string} season */
  async #fetchSetup(season) {
    await this.#store.remember(`setup/${season}`, await this.#ask(`${season}/setup/`));
  }
}

/** A cursor begins with a name that the server changes when it is restored. @param {string | null} cursor */
const epochOf = (cursor) => cursor?.split(":")[0];

/** @param {Queued} queued */
function asSent({ season: _season, result: _result, ...operation }) {
  return operation;
}

/** The queue as a file for the server's page. The queue stays, since a replay changes nothing. @param {Store} store */
export function queueFile(store) {
  const unsent = [...store.queue.values()].filter(({ result }) => !result);
  const content = { format: "weirlog-queue", version: 1, device: store.device, operations: unsent };
  const stamp = new Date().toISOString().slice(0, 16).replace(/\D/g, "");
  const name = `weirlog-queue-${store.device.name.replace(/[^\p{L}\p{N}]+/gu, "-")}-${stamp}.json`;
  return new File([JSON.stringify(content)], name, { type: "application/json" });
}
