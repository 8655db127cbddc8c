/** What the server's replies do to the tablet's tables. Each function is one transaction's work. */

import { answer } from "./database.js";

/** @import { Entry, Queued } from "./types.js" */

/**
 * Everything that a run of replies brought, taken in at once so that no tally is seen twice or not at all.
 * @typedef {object} Pull
 * @property {string | null} from The cursor that it started at.
 * @property {string | null} cursor
 * @property {Map<string, Entry>} records
 * @property {Record<string, string>} aliases
 * @property {Queued[]} settled The operations whose effect those records show.
 */

export const PULL_TABLES = ["settings", "records", "queue", "sent"];
const CONFLICTS_KEPT = 30;

/** @param {string} season */
export const recordsOf = (season) => IDBKeyRange.bound([season], [season, []]);

/**
 * @param {Record<string, IDBObjectStore>} tables
 * @param {string} season
 * @param {Pull} pull
 * @returns {Promise<Record<string, unknown> | null>} The settings that changed, or null if the pull is stale.
 */
export async function writePull({ settings, records, queue, sent }, season, pull) {
  const keys = [`cursor/${season}`, `aliases/${season}`, "sent", "conflicts"];
  const [cursor = null, aliases = {}, sentBefore = 0, conflicts = []] = await Promise.all(
    keys.map((key) => answer(settings.get(key))),
  );
  if (cursor !== pull.from) return null;
  for (const record of pull.records.values()) records.put(record, [season, record.id]);
  for (const operation of pull.settled) {
    sent.put(operation);
    queue.delete(operation.sequence);
  }
  const disputed = pull.settled.filter(({ result }) => result?.status === "conflict");
  const changed = {
    [`cursor/${season}`]: pull.cursor,
    [`aliases/${season}`]: { ...aliases, ...pull.aliases },
    sent: sentBefore + pull.settled.length,
    conflicts: [...conflicts, ...disputed].slice(-CONFLICTS_KEPT),
  };
  for (const [key, value] of Object.entries(changed)) settings.put(value, key);
  return changed;
}

/**
 * Queue again all that this tablet ever did in a season, and forget what the server said of it.
 * @param {Record<string, IDBObjectStore>} tables
 * @param {string} season
 */
export async function writeFreshStart({ settings, records, queue, sent }, season) {
  /** @type {Queued[][]} */
  const operations = await Promise.all([answer(sent.getAll()), answer(queue.getAll())]);
  for (const { result: _result, ...operation } of operations.flat()) {
    if (operation.season !== season) continue;
    queue.put(operation);
    sent.delete(operation.sequence);
  }
  records.delete(recordsOf(season));
  for (const key of [`cursor/${season}`, `aliases/${season}`, `fetched/${season}`, "conflicts"])
    settings.delete(key);
  settings.put(await answer(sent.count()), "sent");
}
