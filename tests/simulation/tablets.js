/** Runs the tablets' own Store and Sync for `tablets.py`, which sends one JSON command a line. */

import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import "fake-indexeddb/auto";

const load = (path) => import(pathToFileURL(`${process.argv[2]}/${path}`));
const { Store } = await load("data/store.js");
const { Sync, queueFile } = await load("data/sync.js");
const { amendment, creation, increment } = await load("data/changes.js");
const { syncSummary } = await load("ui/sync-words.js");

const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const hear = async () => JSON.parse((await lines.next()).value ?? "null");
const say = (message) => process.stdout.write(`${JSON.stringify(message)}\n`);

let now = 0;
let randomState = 1;
let tablets = {};

// A browser's surroundings, with time, chance and the network in the simulation's hands.
globalThis.Date = class extends Date {
  constructor(moment = now) {
    super(moment);
  }
  static now = () => now;
};
crypto.getRandomValues = (bytes) =>
  bytes.map(() => {
    randomState = (randomState * 48271) % 2147483647;
    return randomState >> 8;
  });
globalThis.BroadcastChannel = class {
  postMessage() {}
};
globalThis.document = { cookie: "" };
globalThis.fetch = async (path, { body }) => {
  say({ request: { path, body: body ? JSON.parse(body) : null } });
  const reply = await hear();
  if (!reply) throw new TypeError("Failed to fetch");
  return { ok: reply.status === 200, status: reply.status, json: async () => reply.body };
};

async function save({ store }, change) {
  await store.save(change);
  return [...store.queue.values()].at(-1);
}

const commands = {
  reset() {
    globalThis.indexedDB = new IDBFactory();
    randomState = 1;
    tablets = {};
  },
  async start({ name }) {
    const store = new Store(name);
    await store.open();
    tablets[name] = { store, sync: new Sync(store) };
  },
  choose: ({ sync }, season) => sync.choose(season),
  async sync(tablet) {
    await tablet.sync.run();
    return { status: syncSummary({ ...tablet, photos: { waiting: [] } }).text, message: tablet.sync.message };
  },
  records: ({ store: { ledger } }) =>
    Object.keys(ledger.forms).flatMap((form) => ledger.filed(`form/${form}`)),
  queueFile: ({ store }) => queueFile(store).text(),
  create: (tablet, form, values) => save(tablet, creation(tablet.store.ledger.forms[form], values)),
  amend: (tablet, id, action, values) => save(tablet, amendment(tablet.store.ledger.get(id), action, values)),
  tally(tablet, line, step) {
    const { ledger } = tablet.store;
    return save(tablet, increment(ledger, ledger.forms.weir_count, line, step));
  },
};

for (let order = await hear(); order; order = await hear()) {
  now = order.now;
  try {
    const tablet = { name: order.tablet, ...tablets[order.tablet] };
    say({ result: (await commands[order.command](tablet, ...order.given)) ?? null });
  } catch (error) {
    say({ error: error.stack });
  }
}
