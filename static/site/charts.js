// Draws each `.chart` from the Vega-Lite specification inside it.

const LIBRARY = "/charts/vega.js";
// The interpreter (`ast`) and the missing styles let Vega run under the content security policy.
const OPTIONS = {
  ast: true,
  actions: false,
  defaultStyle: false,
  renderer: "svg",
  tooltip: { disableDefaultStyle: true },
};
const AXES_AND_LEGEND_PX = 50;

/** @typedef {{finalize(): void, view: {toImageURL(type: string, scale: number): Promise<string>}}} Drawn */
/** @type {Map<Element, Drawn>} */
const drawn = new Map();

/** @param {ParentNode} root */
export async function drawCharts(root) {
  const waiting = [...root.querySelectorAll(".chart:not([data-state])")].filter(
    (c) => c instanceof HTMLElement,
  );
  for (const chart of waiting) {
    chart.dataset.state = "drawing";
    chart.style.minHeight = `${Number(chart.dataset.height) + AXES_AND_LEGEND_PX}px`;
  }
  for (const [chart, old] of drawn) {
    if (!chart.isConnected) {
      old.finalize();
      drawn.delete(chart);
    }
  }
  for (const chart of waiting) await draw(chart);
}

/** @param {HTMLElement} chart */
async function draw(chart) {
  try {
    await import(LIBRARY);
    const spec = JSON.parse(chart.querySelector("script")?.textContent ?? "");
    drawn.set(chart, await Reflect.get(window, "vegaEmbed")(chart, spec, OPTIONS));
    chart.dataset.state = "drawn";
  } catch (error) {
    console.error(error);
    chart.dataset.state = "failed";
    chart.textContent = "This chart could not be drawn. Reload the page, or download its numbers as CSV.";
  }
}

document.addEventListener("click", async ({ target }) => {
  if (!(target instanceof HTMLElement) || !target.dataset.saveChart) return;
  const chart = target.closest("figure")?.querySelector(".chart");
  const href = chart && (await drawn.get(chart)?.view.toImageURL("png", 3));
  if (href)
    Object.assign(document.createElement("a"), { href, download: `${target.dataset.saveChart}.png` }).click();
});
