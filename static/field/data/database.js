const ATTEMPTS = 3;

/** Each makes the next version from the one before. A released step is never edited. @type {((database: IDBDatabase) => void)[]} */
const UPGRADES = [
  (database) => {
    database.createObjectStore("settings");
    database.createObjectStore("drafts");
    database.createObjectStore("records");
    // The key numbers this device's operations in order, whichever tab makes them.
    database.createObjectStore("queue", { keyPath: "sequence", autoIncrement: true });
    // Kept in case the server is ever put back to an older backup.
    database.createObjectStore("sent", { keyPath: "sequence" });
  },
  (database) => {
    // A key for each entry that was saved, so that neither two tabs nor two tries can save it twice.
    database.createObjectStore("tokens", { keyPath: "token" });
    // Each photo's bytes and how many have been sent, under its record's id.
    database.createObjectStore("photos");
  },
];

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @param {unknown} error */
export function isStorageFull(error) {
  return error instanceof DOMException && error.name === "QuotaExceededError";
}

/** @param {unknown} error */
export function isKeyTaken(error) {
  return error instanceof DOMException && error.name === "ConstraintError";
}

/** IndexedDB, with transactions that resolve only once they are on disk. */
export class Database {
  #name;
  /** @type {Promise<IDBDatabase> | null} */
  #connection = null;

  /** @param {string} name */
  constructor(name) {
    this.#name = name;
  }

  /**
   * Run `work` in one transaction. iOS closes databases behind a page's back, so a failure reopens and retries.
   * @template T
   * @param {string[]} names
   * @param {"read" | IDBTransactionDurability} mode
   * @param {(tables: Record<string, IDBObjectStore>) => T | Promise<T>} work
   * @returns {Promise<T>}
   */
  async transact(names, mode, work) {
    for (let attempt = 1; ; attempt++) {
      try {
        this.#connection ??= this.#open();
        return await run(await this.#connection, names, mode, work);
      } catch (error) {
        if (isStorageFull(error) || isKeyTaken(error)) throw error;
        this.#close();
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }

  async #open() {
    const request = indexedDB.open(this.#name, UPGRADES.length);
    request.onupgradeneeded = ({ oldVersion }) => {
      for (const upgrade of UPGRADES.slice(oldVersion)) upgrade(request.result);
    };
    const database = await answer(request);
    database.onversionchange = () => this.#close();
    return database;
  }

  #close() {
    this.#connection?.then((database) => database.close()).catch(() => {});
    this.#connection = null;
  }
}

/**
 * @template T
 * @param {IDBDatabase} database
 * @param {string[]} names
 * @param {"read" | IDBTransactionDurability} mode
 * @param {(tables: Record<string, IDBObjectStore>) => T | Promise<T>} work
 * @returns {Promise<T>}
 */
function run(database, names, mode, work) {
  return new Promise((resolve, reject) => {
    const transaction =
      mode === "read"
        ? database.transaction(names)
        : database.transaction(names, "readwrite", { durability: mode });
    const tables = Object.fromEntries(names.map((name) => [name, transaction.objectStore(name)]));
    const outcome = (async () => work(tables))();
    /** @type {unknown} */
    let failure = null;
    transaction.oncomplete = () => resolve(outcome);
    transaction.onabort = () => reject(transaction.error ?? failure);
    outcome.catch((error) => {
      failure = error;
      try {
        transaction.abort();
      } catch {
        // It is already on its way to an end, which settles the promise.
      }
    });
  });
}

/**
 * @param {IDBObjectStore} table
 * @returns {Promise<Map<string, any>>}
 */
export async function readAll(table) {
  const [keys, values] = await Promise.all([answer(table.getAllKeys()), answer(table.getAll())]);
  return new Map(keys.map((key, index) => [String(key), values[index]]));
}
