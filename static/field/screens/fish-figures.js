/** The running totals above the fish screen's number pad. */

import { grouped } from "../rules/values.js";
import { h, setHidden, setText } from "../ui/dom.js";

/** @import { Entry } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/** @param {string} label @param {number | null} [target] */
function figure(label, target) {
  const value = h("dd", {}, Boolean(target) && h("small", {}, `/${target}`));
  const element = h("div", {}, h("dt", {}, label), value);
  return {
    element,
    /** @param {number | null} count Null hides it. */
    show(count) {
      setHidden(element, count === null);
      setText(value, count === null ? "" : grouped(count));
    },
  };
}

/** @param {Season} season */
export function fishFigures(season) {
  const { scale_goal: goal, broodstock_limit: limit } = season.rules.protocol;
  const sheet = figure("Sheet");
  const whole = figure("Season");
  const scales = figure("Scales", goal);
  const broodstock = figure("Broodstock", limit);
  const figures = [sheet, whole, scales, broodstock].map(({ element }) => element);
  return {
    element: h("dl", { class: "figures" }, figures),
    /** @param {Entry} header @param {string} species */
    show(header, species) {
      const isStudied = species === season.rules.species;
      sheet.show(season.ledger.sum(header.id, species, "fish"));
      whole.show(season.total(species, "fish"));
      scales.show(isStudied && goal ? season.total(species, "scales") : null);
      broodstock.show(isStudied && limit ? season.total(species, "fate/broodstock") : null);
    },
  };
}
