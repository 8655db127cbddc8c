/** Tablets at one weir on a bad link. Each is the app's own store and sync, with a database of its own. */
async function stormyDay({ root, seed, season, site, date, steps }) {
  const { Store } = await import(`${root}data/store.js`);
  const { Sync } = await import(`${root}data/sync.js`);
  const { askServer, SyncError } = await import(`${root}data/server.js`);
  const { amendment, creation, increment } = await import(`${root}data/changes.js`);

  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  const done = { fish: 0, pink: 0, mishaps: { dropped: 0, unanswered: 0, repeated: 0, delayed: 0 } };
  const delayed = [];
  let isCalm = true;

  async function badLink(path, body) {
    if (isCalm || !body) return askServer(path, body);
    const mishap = pick([...Object.keys(done.mishaps), "none", "none"]);
    if (mishap in done.mishaps) done.mishaps[mishap]++;
    if (mishap === "repeated" || mishap === "unanswered") await askServer(path, body);
    if (mishap === "repeated" || mishap === "none") return askServer(path, body);
    if (mishap === "delayed") {
      // It arrives later, in two halves, in any order.
      const middle = Math.floor(body.operations.length / 2);
      for (const operations of [body.operations.slice(0, middle), body.operations.slice(middle)]) {
        delayed.push(() => askServer(path, { ...body, operations }));
      }
    }
    throw new SyncError("offline", mishap);
  }
  const deliverOne = () => delayed.splice(Math.floor(random() * delayed.length), 1)[0]?.();

  const tablets = [];
  for (const name of ["a", "b", "c"]) {
    const store = new Store(`storm-${seed}-${name}`);
    await store.open();
    const sync = new Sync(store, badLink);
    await sync.choose(season);
    await store.save(creation(store.ledger.forms.weir_day, { site, date, crew: name }));
    tablets.push({ store, sync });
  }

  isCalm = false;
  for (let step = 0; step < steps; step++) {
    const { store, sync } = pick(tablets);
    const { ledger } = store;
    const day = ledger.live("form/weir_day")[0].id;
    const fish = pick(ledger.filed("form/fish").sort((one, other) => one.values.tag - other.values.tag));
    const deed = pick([
      "fish",
      "fish",
      "tally",
      "tally",
      "edit",
      "edit",
      "void",
      "sync",
      "sync",
      "late",
      "restart",
    ]);
    if (deed === "fish") {
      const values = { weir_day: day, species: "coho", tag: String(++done.fish), length: 500 };
      await store.save(creation(ledger.forms.fish, values));
    } else if (deed === "tally") {
      const line = { weir_day: day, species: "pink", maturity: null, kind: "passed_up", basis: "counted" };
      const count = pick([1, 1, -1, 25]);
      done.pink += count;
      await store.save(increment(ledger, ledger.forms.weir_count, line, count));
    } else if (deed === "edit" && fish) {
      await store.save(amendment(fish, "update", pick([{ length: 501 + step }, { sex: pick(["F", "M"]) }])));
    } else if (deed === "void" && fish) {
      await store.save(amendment(fish, fish.voided ? "restore" : "void"));
    } else if (deed === "sync") await sync.run();
    else if (deed === "late") await deliverOne();
    else if (deed === "restart") await store.open();
  }

  isCalm = true;
  for (const { sync } of tablets) await sync.run();
  while (delayed.length) await deliverOne();
  for (const { sync } of tablets) await sync.run();

  const holdings = ({ ledger, queue }) => ({
    queued: queue.size,
    records: Object.fromEntries(
      Object.keys(ledger.forms)
        .flatMap((form) => ledger.filed(`form/${form}`))
        .map(({ id, version, voided, values }) => [id, { version, voided, values }]),
    ),
  });
  const inMemory = tablets.map(({ store }) => holdings(store));
  for (const { store } of tablets) await store.open();
  return { ...done, tablets: [...inMemory, ...tablets.map(({ store }) => holdings(store))] };
}

Object.assign(globalThis, { stormyDay });
