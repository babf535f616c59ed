// Opens the page from its offline copy when the host does not answer. That is all it does:
// it takes no messages, stores nothing, and leaves every other request to the browser.
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;

/** How long a host may take to answer, in milliseconds, when there is a copy. */
const patience = 3000;

/** @param {Request} request */
async function openPage(request) {
  const copy = await caches.match(home, { cacheName: `brainstates ${home}` }).catch(() => undefined);
  const fresh = fetch(request, { cache: "no-cache" });
  if (!copy) return fresh;
  // A host that asks the user to sign in, or sends them elsewhere, has answered.
  const answered = fresh.then((page) => (page.status === 404 || page.status >= 500 ? copy : page));
  return Promise.race([answered.catch(() => copy), new Promise((resolve) => setTimeout(resolve, patience, copy))]);
}

// A page that has loaded needs nothing more, so a new service worker need not wait for it to close.
worker.addEventListener("install", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.mode === "navigate" && [home, `${home}index.html`].includes(origin + pathname)) {
    event.respondWith(openPage(event.request));
  }
});
