// What every page needs: menus that close, and charts where there are any.

/** @param {ParentNode} root */
async function drawChartsIn(root) {
  if (root.querySelector(".chart")) {
    const { drawCharts } = await import("./charts.js");
    await drawCharts(root);
  }
}

/** @param {EventTarget | null} except */
function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!(except instanceof Node && menu.contains(except))) menu.removeAttribute("open");
  }
}

document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus(null));
document.addEventListener("htmx:afterSwap", () => drawChartsIn(document));
drawChartsIn(document);

// A page that cannot ask must not go on saying "Up to date". The next answer replaces the badge.
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, ({ target }) => {
    if (!(target instanceof HTMLElement) || target.id !== "freshness") return;
    const badge = document.createElement("span");
    badge.className = "badge warn";
    badge.textContent = "Not updating: no answer from the server";
    target.replaceChildren(badge);
  });
}
