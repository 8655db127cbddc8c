/** The radio tags that are still out. A tap on one logs it, with the time and place of that tap. */

import { radioKey } from "../counting/radio.js";
import { creation } from "../data/changes.js";
import { localMoment, shortDate } from "../rules/calendar.js";
import { lineText, newestFirst } from "../rules/describe.js";
import { radioName, tagsOut } from "../rules/radio-tags.js";
import { dateNotices, noticesFor } from "../rules/warnings.js";
import { ignoreBounce } from "../ui/bounce.js";
import { button, fill, h, setHidden, setText } from "../ui/dom.js";
import { watchPosition } from "../ui/tablet.js";
import { formPanel } from "./form-panel.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Form, Notice, Values } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

/** @param {App} app @param {() => Entry} header @param {Form} form @returns {Part} */
export function trackingPart(app, header, form) {
  const { season, recorder } = app;
  const heard = app.draft("heard", { typed: /** @type {Values | null} */ (null) }, header());
  /** @type {Values | null} */
  let position = null;
  // The time and place of now say nothing about a sheet from another day.
  const isToday = () => header().values.date === season.today;

  let placeInList = 0;

  /** Between the list and one tag, after a tap has changed the draft. */
  function turn() {
    const main = element.parentElement;
    if (heard.value.typed) placeInList = main?.scrollTop ?? 0;
    ignoreBounce();
    refresh();
    main?.scrollTo(0, heard.value.typed ? 0 : placeInList);
  }

  function drop() {
    heard.clear();
    turn();
  }

  /** @param {Values} tag */
  function choose({ frequency, code }) {
    const here = isToday() && { time: localMoment(season.rules).time, ...position };
    heard.set({ typed: { frequency, code, ...here } });
    recorder.fade();
    turn();
  }

  /** @param {Values} values @returns {Notice[]} */
  function doubtsOf(values) {
    const dated = dateNotices(season, header().form, header().values.date);
    const isPlaced = values.site || (values.latitude !== null && values.longitude !== null);
    return [
      ...dated.map(({ level, text }) => ({ level, text })),
      ...noticesFor(season, form, values),
      ...(isPlaced
        ? []
        : [{ level: /** @type {const} */ ("info"), text: "This has no location or position yet." }]),
    ];
  }

  const title = h("h2");
  const gps = [h("p", { class: "help" }), h("p", { class: "help" })];
  const panel = formPanel(season, form, {
    shown: () => ({ ...heard.value.typed, [header().form]: header().id }),
    onChange: (values) => heard.set({ typed: { ...heard.value.typed, ...values } }),
    notices: doubtsOf,
    async onSave(values, notices) {
      const words = `${form.label}: ${lineText(season, form.name, values)}`;
      const saved = recorder.save(creation(form, values), words, { draft: heard.saved(), notices });
      turn();
      await saved;
    },
    extras: [gps[1]],
    heading: h("div", { class: "spread first" }, title, button("Not this tag", drop)),
    leftOut: ["frequency", "code"],
    asChips: ["signal", "site"],
  });

  /** Each tag's latest detection, up to this survey's day. */
  function lastHeard() {
    const { ledger } = season;
    return ledger.cached("season", `last heard/${header().id}`, () => {
      const detections = ledger.live("form/detection");
      const earlier = detections.filter((each) => ledger.dateOf(each) <= header().values.date);
      const here = ledger.live(`lines/${header().id}`);
      const inOrder = [...newestFirst(season, earlier).reverse(), ...newestFirst(season, here).reverse()];
      return new Map(inOrder.map((each) => [radioKey(each.values), each]));
    });
  }

  /** A tag keeps its place once it is heard, so that the next one does not move. @param {Values} tag @param {Entry} [last] */
  function tile(tag, last) {
    const date = last ? season.ledger.dateOf(last) : "";
    const isHeard = Boolean(last) && season.ledger.headerOf(/** @type {Entry} */ (last))?.id === header().id;
    const { time, site, signal } = last?.values ?? {};
    const story = isHeard
      ? [lineText(season, form.name, { time, signal }) || "Heard"]
      : date >= tag.date
        ? [shortDate(date), lineText(season, form.name, { site, signal })]
        : [`Tagged ${shortDate(tag.date)}`];
    const facts = [season.codeLabel("species", tag.species), ...story].filter(Boolean).join(" · ");
    return button([h("strong", {}, radioName(tag)), " ", h("small", {}, facts)], () => choose(tag), {
      class: isHeard ? "radio-tag heard" : "radio-tag",
    });
  }

  const progress = h("h2");
  const tiles = h("div", { class: "radio-tags" });
  const list = h("div", { class: "page wide-page" }, h("div", { class: "spread" }, progress, gps[0]), tiles);
  const element = h("div", { class: "either" }, list, panel.element);

  function refresh() {
    const { typed } = heard.value;
    setHidden(list, Boolean(typed));
    setHidden(panel.element, !typed);
    if (typed) {
      setText(title, radioName(typed));
      panel.refresh();
      return;
    }
    const last = lastHeard();
    const tags = tagsOut(season, header().values.date);
    fill(tiles, ...tags.map(({ values }) => tile(values, last.get(radioKey(values)))));
    const found = tiles.querySelectorAll(".heard").length;
    const none = "No radio tag is out on this day. Log any other under Add.";
    setText(progress, tags.length ? `Heard ${found} of ${tags.length} still out` : none);
  }

  const close = watchPosition((fix, words) => {
    position = fix;
    for (const each of gps) setText(each, isToday() ? words : "GPS is not used on another day's sheet.");
    const { typed } = heard.value;
    // A tag that was tapped before the first fix takes one that comes in the same minute or the next.
    const minutes = [0, 60_000].map((ago) => localMoment(season.rules, Date.now() - ago).time);
    if (!fix || !typed || !minutes.includes(typed.time) || "latitude" in typed || "longitude" in typed)
      return;
    heard.set({ typed: { ...typed, ...fix } });
    refresh();
  });
  return { element, refresh, close, onKey: (event) => heard.value.typed && panel.onKey(event) };
}
