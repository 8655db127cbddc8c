// Save a file that was just asked for as soon as it is ready, and print the weekly update.

function saveNewFile() {
  const link = document.querySelector("a[data-save-now]");
  if (link instanceof HTMLAnchorElement) {
    link.removeAttribute("data-save-now");
    // Reloading the page must not save the file again.
    history.replaceState(null, "", location.pathname);
    link.click();
  }
}

document.addEventListener("htmx:afterSwap", saveNewFile);
document.querySelector("[data-print]")?.addEventListener("click", () => print());
saveNewFile();
