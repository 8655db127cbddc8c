/** Handing the tablet to the next person. It needs no network and no password. */

import { button, card, fill, h } from "../ui/dom.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Person } from "../data/types.js" */

/** @param {App} app @returns {Screen} */
export function handoverScreen(app) {
  const { store, recorder } = app;
  const element = h("div", { class: "page" });

  /** @param {Person} person */
  async function handTo({ username, name }) {
    const isChange = username !== store.person?.username;
    await store.handTo(username);
    // One person's Undo must not take back another's entry.
    if (isChange) recorder.reset(`Entries from now on are credited to ${name}.`);
    app.leaveFor(app.previous);
  }

  /** @param {Person} person */
  const tile = (person) =>
    button(
      [h("strong", {}, person.name), person.name !== person.username && h("small", {}, person.username)],
      () => handTo(person),
      { class: "tile", "aria-pressed": String(person.username === store.person?.username) },
    );

  function refresh() {
    const help =
      "Entries already made keep the name of whoever made them. If a name is missing, ask the project's admin " +
      "to add that person to the crew, and then sync.";
    fill(
      element,
      card(
        "Who is recording?",
        h("div", { class: "tiles" }, store.crew.map(tile)),
        h("p", { class: "help" }, help),
      ),
    );
  }

  return { title: "Hand over", back: app.previous, element, refresh };
}
