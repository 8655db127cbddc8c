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
  /** @type {((seasons: string[]) => void)[]} */
  #followers = [];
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

  /**
   * Have some work follow each round's records. It holds up no later round, and never runs twice at once.
   * @param {(seasons: string[]) => Promise<unknown>} work Given the seasons whose records were just sent.
   *   If it fails, the next round runs it again.
   */
  afterRecords(work) {
    /** @type {string[] | null} */
    let due = null;
    let isRunning = false;
    this.#followers.push(async (seasons) => {
      due = seasons;
      if (isRunning) return;
      isRunning = true;
      while (due) {
        const sent = due;
        due = null;
        await work(sent).catch(() => {});
      }
      isRunning = false;
    });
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
    const before = store.settings.get("account")?.user?.username;
    await store.remember("account", account);
    // Whoever signs in has taken the tablet.
    if (before && before !== account.user?.username) await store.handTo(null);
    await store.remember("clock_error", Date.now() - Date.parse(account.server_time));
    const seasons = new Set([store.seasonId, ...Array.from(store.queue.values(), ({ season }) => season)]);
    seasons.delete("");
    // One season's refusal must not keep another's fish from the server.
    /** @type {unknown[]} */
    const failures = [];
    const synced = new Set();
    /** @param {string} season */
    const sync = (season) =>
      this.#syncSeason(season).then(
        () => synced.add(season),
        (error) => failures.push(this.#explained(error, season)),
      );
    for (const season of seasons) await sync(season);
    try {
      for (const season of await this.#seasonsToResend(synced)) {
        // Entries that cannot be sent yet go back to waiting, where the crew sees them and can save them.
        if (!store.seasons.some(({ id }) => id === season)) await store.startOver(season);
        if (this.#queued(season).length || store.settings.has(`cursor/${season}`)) await sync(season);
      }
    } catch (error) {
      failures.push(error);
    }
    if (synced.size) for (const follow of this.#followers) follow([...synced]);
    if (failures.length) throw failures[0];
    await store.remember("synced_at", Date.now());
  }

  /**
   * Ask, in one request, which other seasons have lost what the server once said of them.
   * @param {Set<string>} synced The seasons that need no asking.
   * @returns {Promise<string[]>}
   */
  async #seasonsToResend(synced) {
    const { settings } = this.#store;
    const known = [...settings.keys()].flatMap((key) => key.match(/^setup\/(.+)/)?.[1] ?? []);
    /** @type {Record<string, string[]>} */
    const cursors = {};
    for (const season of known.filter((each) => !synced.has(each))) {
      const reliedOn = [settings.get(`cursor/${season}`), lastAcknowledged(this.#queued(season))];
      if (reliedOn.some(Boolean)) cursors[season] = reliedOn.filter(Boolean);
    }
    return Object.keys(cursors).length ? (await this.#ask("check/", { cursors })).resend : [];
  }

  /** The server cannot name a season that it does not have. @param {unknown} error @param {string} season */
  #explained(error, season) {
    const { settings } = this.#store;
    /** @type {Account} */
    const account = settings.get("account");
    const named = settings.get(`setup/${season}`)?.season;
    const isRefusal = error instanceof SyncError && error.trouble === "refused";
    if (!isRefusal || !named || account.seasons.some(({ id }) => id === season)) return error;
    const name = `${named.project_name} ${named.year}`;
    return new SyncError(
      "refused",
      `The server has no ${name} among your seasons. Tell the project's admin.`,
    );
  }

  /** @param {string} season */
  #queued(season) {
    return [...this.#store.queue.values()].filter((operation) => operation.season === season);
  }

  /** @param {string} season */
  async #syncSeason(season) {
    const store = this.#store;
    let pull = this.#newPull(season);
    for (;;) {
      const queued = this.#queued(season);
      // An answer with no cursor cannot be checked, so it is asked for again.
      const unsent = queued.filter(({ result }) => !result?.cursor);
      const answered = new Set(queued.flatMap(({ id, result }) => (result?.cursor ? [id] : [])));
      const acknowledged = lastAcknowledged(queued);
      const batch = unsent.slice(0, BATCH_SIZE);
      const waiting = unsent.length - batch.length;
      const request = {
        device: store.device,
        cursor: pull.cursor,
        acknowledged,
        waiting,
        operations: batch.map(asSent),
      };
      /** @type {Reply} */
      const reply = await this.#ask(`${season}/`, request);
      if ([pull.cursor, acknowledged].some((cursor) => cursor && epochOf(cursor) !== epochOf(reply.cursor))) {
        await store.startOver(season);
        pull = this.#newPull(season);
        continue;
      }
      for (const { id } of reply.results) answered.add(id);
      if (reply.results.length)
        await store.acknowledge(reply.results.map((result) => ({ ...result, cursor: reply.cursor })));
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
      pull.settled = this.#queued(season).filter(({ id }) => answered.has(id) && !held.has(id));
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

/** A cursor begins with a name that the server changes after a rollback. @param {string | null} cursor */
const epochOf = (cursor) => cursor?.split(":")[0];

/** The cursor of the newest answer, which vouches for the older ones too. @param {Queued[]} queued */
const lastAcknowledged = (queued) => queued.flatMap(({ result }) => result?.cursor || []).at(-1) ?? null;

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
