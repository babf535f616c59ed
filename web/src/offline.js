// Keeps a copy of the page and its program, for service-worker.js to fall back on.
// All of this happens before the lock, and so before the page takes a file.

/** The folder that the page is served from. It names the cache, so copies on one origin keep apart. */
export const home = new URL(".", location.href).href;
const cacheName = `brainstates ${home}`;

/** How long the page waits for its copy to be made, in milliseconds, before it goes on without. */
const patience = 10_000;

/** @param {string} path */
export async function keptResponse(path) {
  try {
    return await caches.match(path, { cacheName });
  } catch {
    return undefined; // this browser stores nothing here
  }
}

/**
 * The program goes in before the page that names it, and the old one out last,
 * so that the copy is of one whole version wherever this is interrupted.
 * @param {string} path
 * @param {Uint8Array<ArrayBuffer>} program
 * @param {AbortSignal} signal
 */
async function store(path, program, signal) {
  const cache = await caches.open(cacheName);
  const version = `data-version="${document.documentElement.dataset.version}"`;
  const isThisPage = async (/** @type {Response | undefined} */ page) => page?.ok && (await page.clone().text()).includes(version);
  if (!(await cache.match(path))) await cache.put(path, new Response(program));
  if (!(await isThisPage(await cache.match(home)))) {
    // The browser has just fetched the page, and will mostly still have it.
    let page = await fetch(location.href, { cache: "force-cache", signal });
    if (!(await isThisPage(page))) page = await fetch(location.href, { cache: "reload", signal });
    if (!(await isThisPage(page))) throw new Error("the host now has another version");
    // A new response, because a browser will not open one that was redirected.
    await cache.put(home, new Response(await page.blob(), { headers: page.headers }));
  }
  for (const { url } of await cache.keys()) {
    if (url !== home && url !== new URL(path, home).href) await cache.delete(url);
  }
}

async function register() {
  // The registration that is found may be that of a copy in a folder above.
  const found = await navigator.serviceWorker.getRegistration(home);
  const registration = found?.scope === home ? found : await navigator.serviceWorker.register("service-worker.js");
  while (!registration.active) {
    const worker = registration.installing ?? registration.waiting;
    if (!worker) throw new Error("the service worker was not installed");
    await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
  }
}

/**
 * Tells whether this version will now open without the host. It will not where the browser
 * allows no service worker, as over plain HTTP, or where the disk is full.
 * @param {string} path
 * @param {Uint8Array<ArrayBuffer>} program
 * @returns {Promise<boolean>}
 */
export async function keepCopy(path, program) {
  try {
    const signal = AbortSignal.timeout(patience);
    const late = new Promise((_, reject) => signal.addEventListener("abort", reject));
    await Promise.race([late, Promise.all([navigator.locks.request(cacheName, () => store(path, program, signal)), register()])]);
    return true;
  } catch {
    return false;
  }
}
