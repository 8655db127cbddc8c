import "fake-indexeddb/auto";
import assert from "node:assert/strict";
import { test } from "node:test";
import { Database } from "../../../static/field/data/database.js";
import { Photos } from "../../../static/field/data/photos.js";
import { SyncError } from "../../../static/field/data/server.js";

/** A tablet's photos, and a server that keeps count of what it is sent. */
function open(name, answer = () => {}) {
  const store = { database: new Database(name), queue: new Map(), device: { id: "tablet", name: "Tablet" } };
  const held = {};
  const photos = new Photos(store, async (path, part) => {
    const [, id, offset] = path.match(/pictures\/(\w+)\/.*offset=(\d+)/) ?? [];
    if (!id) return { missing: [] };
    if (Number(offset) === (held[id] ?? 0)) held[id] = Number(offset) + part.byteLength;
    return answer(id, held[id]) ?? { received: held[id] ?? 0 };
  });
  return { store, photos, held };
}
const waiting = (photos) => photos.waiting.map(({ id }) => id);

test("a picture waits for its record, and one that is refused holds up no other", async () => {
  const { store, photos, held } = open("order", (id) => {
    if (id === "a") throw new SyncError("failed", "Not a JPEG.");
  });
  for (const id of "abc") await photos.keep(id, "season", new ArrayBuffer(100));
  store.queue.set("operation", { record: "b", action: "create" });
  await photos.send(["season"]);
  assert.deepEqual(
    [waiting(photos), held.b, photos.refusals.get("a").message],
    [["a", "b"], undefined, "Not a JPEG."],
  );
  store.queue.clear();
  await photos.send(["season"]);
  assert.deepEqual(waiting(photos), ["a"]);
});

test("after a lost reply, the server's count says where to go on", async () => {
  let replies = 0;
  const { photos, held } = open("lost reply", () => {
    if (++replies === 2) throw new SyncError("offline", "Gone.");
  });
  await photos.keep("a", "season", new ArrayBuffer(200_000));
  await assert.rejects(photos.send(["season"]));
  await photos.send(["season"]);
  // Four parts, and the one that is repeated.
  assert.deepEqual([waiting(photos), held.a, replies], [[], 200_000, 5]);
});

test("a server that keeps nothing is not sent the same part for ever", async () => {
  const { photos } = open("forgetful", () => ({ received: 0 }));
  await photos.keep("a", "season", new ArrayBuffer(100));
  await photos.send(["season"]);
  assert.deepEqual([...photos.refusals.keys()], ["a"]);
});

test("pictures that would overfill a queue file go in further files", async () => {
  const { store, photos } = open("files");
  store.queue.set("operation", { record: "a", action: "create" });
  await photos.keep("a", "season", Uint8Array.of(0xff, 0xd8, 0xff).buffer);
  // Two of these are 27 MB in base64.
  for (const id of "bc") photos.notes.set(id, { id, season: "season", size: 10 * 2 ** 20, received: 0 });
  const files = await Promise.all(photos.queueFiles().map((make) => make()));
  const [first, second] = await Promise.all(files.map(async (file) => JSON.parse(await file.text())));
  assert.deepEqual(first.pictures[0], { id: "a", season: "season", jpeg: "/9j/" });
  assert.deepEqual(
    [first, second].map((each) => [each.operations.length, each.pictures.length]),
    [
      [1, 2],
      [0, 1],
    ],
  );
  assert.match(files[1].name, /-2-of-2\.json$/);
});
