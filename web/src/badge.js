// The badge in the header. Its words are in index.html, and lock.css picks those that are true.

const badge = /** @type {HTMLDetailsElement} */ (document.getElementById("lock"));

/**
 * @param {boolean} locked
 * @param {"file" | "kept" | "none"} copy what the page opens from when there is no network
 */
export function showLock(locked, copy) {
  Object.assign(badge.dataset, { state: locked ? "locked" : "open", copy });
}

addEventListener("pointerdown", (event) => {
  if (!event.composedPath().includes(badge)) badge.open = false;
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") badge.open = false;
});
