import { button, card, fill, h } from "../ui/dom.js";
import { noticeElement } from "../ui/notices.js";
import { plainHttpNotices, SIGN_IN } from "../ui/sync-words.js";

/** @import { App, Screen } from "../app.js" */
/** @import { SeasonListing } from "../data/types.js" */

/** @param {App} app @returns {Screen} */
export function seasonsScreen(app) {
  const { store, sync } = app;
  const element = h("div", { class: "page" });
  let fault = "";

  /** @param {string} id */
  async function choose(id) {
    try {
      await sync.choose(id);
    } catch {
      fault = "That season is not on this tablet yet. Connect and sign in once to fetch it.";
      return refresh();
    }
    app.recorder.reset();
    sync.run();
    if (location.hash === "#/seasons") app.leaveFor("#/");
  }

  /** @param {SeasonListing} season */
  function choice({ id, project_name, year, locked, simulated }) {
    const notes = [
      store.settings.has(`setup/${id}`) && "On this tablet",
      locked && "Locked",
      simulated && "Simulated",
    ];
    const label = [
      h("strong", {}, `${project_name} ${year}`),
      h("small", {}, notes.filter(Boolean).join(" · ")),
    ];
    return button(label, () => choose(id), { class: "tile", "aria-pressed": String(id === store.seasonId) });
  }

  function refresh() {
    const { seasons } = store;
    const none = {
      online: "You are not on the crew of any project. Ask a project's admin to add you.",
      unknown: "Looking for the server…",
      signed_out: "Sign in once, and this tablet will work for days with no network.",
    }[/** @type {string} */ (sync.state)];
    fill(
      element,
      plainHttpNotices().map((notice) => noticeElement(notice)),
      fault && noticeElement({ level: "warning", text: fault }),
      card(
        seasons.length ? "Choose a season" : "Set up this tablet",
        seasons.length
          ? h("div", { class: "tiles" }, seasons.map(choice))
          : h("p", {}, none ?? `${sync.message} Connect once to fetch a season's forms.`),
        sync.state === "signed_out" && h("a", { class: "button primary", href: SIGN_IN }, "Sign in"),
      ),
    );
  }

  return { title: "Weirlog", subtitle: "Field forms", back: store.setup && "#/", element, refresh };
}
