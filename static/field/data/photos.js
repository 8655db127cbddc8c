/** Photos' pictures: kept beside the records, and sent after them in parts. */

import { answer } from "./database.js";
import { askServer, SyncError } from "./server.js";
import { queueFile } from "./sync.js";

/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Note
 * @property {string} id That of the photo's record, which begins with the time.
 * @property {string} season
 * @property {number} size
 * @property {number} received How much of it the server last said that it had.
 */

// Small enough to get through a weak link before it drops.
const PART_BYTES = 64 * 1024;
const RETRY_MS = 120_000;
// Sent pictures are kept in case the server is put back to an older backup.
const SENT_BYTES_KEPT = 300 * 2 ** 20;
// The server takes a queue file of 25 MB.
const FILE_BYTES = 24 * 2 ** 20;

const notes = () => IDBKeyRange.bound(["note"], ["note", []]);
const isSent = (/** @type {Note} */ { size, received }) => received === size;

/** Fires "change" when a picture is kept, sent or refused. */
export class Photos extends EventTarget {
  #store;
  #ask;
  /** Oldest first. @type {Map<string, Note>} */
  notes = new Map();
  /** Why the server did not take a picture at the last try. @type {Map<string, {message: string, at: number}>} */
  refusals = new Map();

  /** @param {Store} store @param {typeof askServer} ask */
  constructor(store, ask = askServer) {
    super();
    this.#store = store;
    this.#ask = ask;
  }

  get waiting() {
    return [...this.notes.values()].filter((note) => !isSent(note));
  }

  /** Read what is on the tablet, which another tab may have added to. */
  async load() {
    /** @type {Note[]} */
    const kept = await this.#transact("read", (photos) => answer(photos.getAll(notes())));
    this.notes = new Map(kept.map((note) => [note.id, note]));
    this.dispatchEvent(new Event("change"));
  }

  /** Resolves once it is on disk. @param {string} id @param {string} season @param {ArrayBuffer} jpeg */
  async keep(id, season, jpeg) {
    await this.#transact("strict", (photos) => {
      photos.put(jpeg, ["jpeg", id]);
      photos.put({ id, season, size: jpeg.byteLength, received: 0 }, ["note", id]);
    });
    await this.load();
  }

  /** @param {string[]} ids */
  async drop(ids) {
    await this.#transact("relaxed", (photos) => {
      for (const id of ids) for (const part of ["jpeg", "note"]) photos.delete([part, id]);
    });
    await this.load();
  }

  /** @param {string} id @returns {Promise<ArrayBuffer | undefined>} */
  jpegOf(id) {
    return this.#transact("read", (photos) => answer(photos.get(["jpeg", id])));
  }

  /** @param {string[]} seasons Those whose records have just been sent. */
  async send(seasons) {
    await this.load();
    for (const season of seasons) await this.#findLost(season);
    for (const note of this.waiting) {
      const isEarly = this.#unsentRecords().has(note.id);
      if (isEarly || performance.now() < (this.refusals.get(note.id)?.at ?? -Infinity) + RETRY_MS) continue;
      try {
        await this.#sendOne(note);
        this.refusals.delete(note.id);
      } catch (error) {
        // One picture's refusal must not hold up the rest.
        if (!(error instanceof SyncError) || ["offline", "signed_out"].includes(error.trouble)) throw error;
        this.refusals.set(note.id, { message: error.message, at: performance.now() });
      }
      this.dispatchEvent(new Event("change"));
    }
    await this.#dropOldestSent();
  }

  #unsentRecords() {
    const operations = [...this.#store.queue.values()];
    return new Set(
      operations.flatMap(({ record, action, result }) => (action === "create" && !result ? [record] : [])),
    );
  }

  /** A server that was put back may lack a picture that it once had. @param {string} season */
  async #findLost(season) {
    const sent = [...this.notes.values()].filter((note) => note.season === season && isSent(note));
    if (!sent.length) return;
    const missing = new Set((await this.#ask(`${season}/pictures/`)).missing);
    for (const note of sent) if (missing.has(note.id)) await this.#note(note, 0);
    if (missing.size) this.dispatchEvent(new Event("change"));
  }

  /** @param {Note} note */
  async #sendOne(note) {
    const jpeg = await this.jpegOf(note.id);
    let setbacks = 0;
    while (jpeg && !isSent(note)) {
      const offset = note.received;
      const path = `${note.season}/pictures/${note.id}/?size=${note.size}&offset=${offset}`;
      const { received } = await this.#ask(path, jpeg.slice(offset, offset + PART_BYTES));
      if (!(received >= 0 && received <= note.size) || (received <= offset && ++setbacks > 2))
        throw new SyncError("failed", "The server did not keep the parts that it was sent.");
      await this.#note(note, received);
    }
  }

  /** If this cannot be written, the server's next answer says where to go on. @param {Note} note @param {number} received */
  async #note(note, received) {
    note.received = received;
    this.notes.set(note.id, note);
    await this.#transact("relaxed", (photos) => photos.put(note, ["note", note.id])).catch(() => {});
  }

  async #dropOldestSent() {
    let room = SENT_BYTES_KEPT;
    const beyond = [];
    for (const note of [...this.notes.values()].filter(isSent).reverse()) {
      room -= note.size;
      if (room < 0) beyond.push(note.id);
    }
    if (beyond.length) await this.drop(beyond);
  }

  /**
   * The queue and the waiting pictures, in as many files as they need. Each is made when it is asked for.
   * @returns {(() => Promise<File>)[]}
   */
  queueFiles() {
    const records = queueFile(this.#store);
    /** @type {Note[][]} */
    const parts = [[]];
    let room = FILE_BYTES - records.size;
    // After a rollback a photo's record waits again, and the server may have lost its picture too.
    const unsent = this.#unsentRecords();
    for (const note of [...this.notes.values()].filter((each) => !isSent(each) || unsent.has(each.id))) {
      const size = (4 / 3) * note.size + 200;
      if (size > room) {
        parts.push([]);
        room = FILE_BYTES;
      }
      parts[parts.length - 1].push(note);
      room -= size;
    }
    return parts.map((part, index) => async () => {
      const queue = JSON.parse(await records.text());
      const pictures = [];
      for (const { id, season } of part) pictures.push({ id, season, jpeg: base64(await this.jpegOf(id)) });
      const content = JSON.stringify({ ...queue, operations: index ? [] : queue.operations, pictures });
      const number = parts.length > 1 ? `-${index + 1}-of-${parts.length}` : "";
      return new File([content], records.name.replace(/\.json$/, `${number}.json`), { type: records.type });
    });
  }

  /**
   * @template T
   * @param {"read" | IDBTransactionDurability} mode
   * @param {(photos: IDBObjectStore) => T | Promise<T>} work
   */
  #transact(mode, work) {
    return this.#store.database.transact(["photos"], mode, ({ photos }) => work(photos));
  }
}

/** @param {ArrayBuffer} buffer */
function base64(buffer = new ArrayBuffer(0)) {
  const bytes = new Uint8Array(buffer);
  let text = "";
  for (let start = 0; start < bytes.length; start += 8192)
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return btoa(text);
}
