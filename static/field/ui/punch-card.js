/** Opercle punches, drawn on a fish's head. */

import { punchesAt } from "../rules/punches.js";
import { button, fill, h, setAttribute, svg } from "./dom.js";

/** @import { Code } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/** Where each punch goes along the edge of the gill cover. @type {Record<string, [number, number]>} */
const PLACES = { upper: [124, 48], centre: [136, 91], lower: [120, 135] };

/** @param {string} side @param {Code[]} marks @param {boolean} showsPlaces */
function head(side, marks, showsPlaces) {
  const holes = Object.entries(PLACES).flatMap(([position, [x, y]]) => {
    const count = marks.find(({ details }) => details.side === side && details.position === position)?.details
      .punches;
    if (!count) return showsPlaces ? [svg("circle", { class: "place", cx: x, cy: y, r: 10 })] : [];
    return Array.from({ length: count }, (_, index) =>
      svg("circle", { class: "hole", cx: x - 23 * index, cy: y, r: 10 }),
    );
  });
  const path = (/** @type {string} */ name, /** @type {string} */ d) => svg("path", { class: name, d });
  return svg(
    "svg",
    { viewBox: "0 0 170 180", "aria-hidden": "true" },
    svg(
      "g",
      // A fish that faces left shows its left side.
      side === "right" ? { transform: "translate(170 0) scale(-1 1)" } : {},
      path("body", "M170 6C112 8 46 44 9 84C1 93 4 102 12 101L14 108C44 146 104 172 170 174Z"),
      path("crown", "M170 6C112 8 46 44 9 84C48 56 104 32 170 30Z"),
      path("cover", "M104 30C166 34 170 146 100 157C82 124 82 66 104 30Z"),
      path(
        "outline",
        "M12 101C32 99 54 104 72 114M170 6C112 8 46 44 9 84C1 93 4 102 12 101L14 108C44 146 104 172 170 174",
      ),
      svg("circle", { class: "eye", cx: 56, cy: 77, r: 9 }),
      svg("circle", { class: "pupil", cx: 55, cy: 77, r: 4.5 }),
      ...holes,
    ),
  );
}

/**
 * Shows the punch to give. At a recapture, it shows both sides for the crew to tap what it sees.
 * @param {Season} season
 * @param {(marks: string[]) => void} onSeen
 */
export function punchCard(season, onSeen) {
  /** @type {string[]} */
  let seen = [];
  const codesOf = (/** @type {string[]} */ marks) => marks.flatMap((mark) => season.code("mark", mark) ?? []);

  /** Each tap moves on: one hole, two holes, none. @param {string} side @param {string} position */
  function tap(side, position) {
    const here = punchesAt(season, side, position).map(({ code }) => code);
    const next = here[here.findIndex((code) => seen.includes(code)) + 1];
    onSeen([...seen.filter((code) => !here.includes(code)), ...(next ? [next] : [])].sort());
  }

  const sides = ["left", "right"].map((side) => {
    const picture = h("div");
    const places = Object.keys(PLACES).map((position) => ({
      position,
      target: button("", () => tap(side, position), { "aria-label": `${position} ${side} punch` }),
    }));
    const targets = h("div", { class: "places" }, ...places.map(({ target }) => target));
    const caption = h("figcaption", {}, side === "left" ? "Left side" : "Right side");
    return { side, picture, places, figure: h("figure", {}, picture, targets, caption) };
  });
  const picker = h(
    "div",
    { class: "punch-picker" },
    h("h2", {}, "Tap the punch you see"),
    ...sides.map(({ figure }) => figure),
  );
  const today = h("div", { class: "punch-today" });
  const element = h("section", { class: "punch-card" }, today, picker);
  let drawn = "";

  return {
    element,
    /** @param {string | null} given @param {string[] | null} marksSeen Null unless the fish is being inspected. */
    show(given, marksSeen) {
      const state = JSON.stringify([given, marksSeen]);
      if (state === drawn) return;
      drawn = state;
      seen = marksSeen ?? [];
      const [mark] = codesOf(given ? [given] : []);
      picker.hidden = !marksSeen;
      today.hidden = Boolean(marksSeen);
      element.hidden = !marksSeen && !mark;
      if (mark) {
        const words = h(
          "div",
          {},
          h("h2", {}, "Today's mark"),
          h("strong", {}, mark.label),
          h("small", {}, mark.code),
        );
        fill(today, Boolean(mark.details.side) && head(mark.details.side, [mark], false), words);
      }
      for (const { side, picture, places } of sides) {
        fill(picture, head(side, codesOf(seen), true));
        for (const { position, target } of places) {
          setAttribute(
            target,
            "aria-pressed",
            punchesAt(season, side, position).some(({ code }) => seen.includes(code)),
          );
        }
      }
    },
  };
}
