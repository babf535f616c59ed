// Shows the manual, which the program carries as HTML. Any link to "#manual-…" opens it at that place.

const dialog = /** @type {HTMLDialogElement} */ (document.getElementById("manual"));
const pages = /** @type {HTMLElement} */ (document.getElementById("manual-pages"));

/** @param {string} id of a page or of one of its headings */
function show(id) {
  const target = document.getElementById(id);
  const page = target?.closest("article");
  if (!target || !page) return;
  for (const other of pages.querySelectorAll("article")) other.hidden = other !== page;
  for (const entry of pages.querySelectorAll("nav a")) entry.ariaCurrent = String(entry.getAttribute("href") === `#${page.id}`);
  if (!dialog.open) dialog.showModal();
  page.focus({ preventScroll: true });
  target.scrollIntoView();
}

/** @param {WebAssembly.Module} program */
export function offerManual(program) {
  addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[href^='#manual-']");
    if (!link) return;
    event.preventDefault();
    if (!pages.firstChild) pages.innerHTML = new TextDecoder().decode(WebAssembly.Module.customSections(program, "manual")[0]);
    show(String(link.getAttribute("href")).slice(1));
  });
  document.getElementById("close-manual")?.addEventListener("click", () => dialog.close());
  // The page's own keys, such as Escape, must not act behind it.
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
}
