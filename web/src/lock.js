// Takes the network away from the page and its workers, for as long as the tab lives.
// docs/privacy.md says what this stops, and what no page can.
import { refusesRequests } from "./check.js";

// A browser enforces every policy that it was ever given, so this one cannot be taken back.
// It names no origin: data: and blob: are the tab's own memory.
const policy =
  "default-src 'none'; script-src 'wasm-unsafe-eval'; worker-src blob:; img-src data:; manifest-src data:; " +
  "base-uri 'none'; form-action 'none'";

// Ways out that no policy covers. A cookie would go to the host with the next visit, speech may
// be handled on a vendor's servers, and Chromium connects to a form's address before it refuses the form.
/** @type {[object, string[]][]} */
const uncovered = [
  [globalThis, ["RTCPeerConnection", "webkitRTCPeerConnection", "WebTransport", "open", "cookieStore", "PaymentRequest"]],
  [globalThis, ["speechSynthesis", "SpeechRecognition", "webkitSpeechRecognition"]],
  [Navigator.prototype, ["serviceWorker", "share", "credentials"]],
  [Document.prototype, ["cookie", "open"]],
  [HTMLFormElement.prototype, ["submit"]],
];

/** An empty frame needs no request, and has its own copy of all that is uncovered. */
function removeFrames() {
  const frames = ["iframe", "frame", "object", "embed"].map((name) => document.getElementsByTagName(name));
  new MutationObserver(() => {
    for (const frame of frames.flatMap((found) => [...found])) frame.remove();
  }).observe(document, { childList: true, subtree: true });
}

/** An address can carry data. What the user does in the browser's own controls is not affected. */
function refuseNavigation() {
  let download = ""; // Firefox announces one twice, the second time as plain navigation
  globalThis.navigation?.addEventListener("navigate", (event) => {
    const { url } = event.destination;
    if (event.downloadRequest !== null && url.startsWith("blob:")) download = url;
    const adds = event.navigationType === "push" || event.navigationType === "replace";
    if (adds && url !== download && !event.hashChange) event.preventDefault();
  });
}

/** Links and forms that open a new tab announce no navigation. */
function refuseNewTabs() {
  /** @param {Event} event */
  function refuseLink(event) {
    const link = event.target instanceof Element ? event.target.closest("a, area") : null;
    if (link && !/^(#|blob:)/.test(link.getAttribute("href") ?? "")) event.preventDefault();
  }
  addEventListener("click", refuseLink, true);
  addEventListener("auxclick", refuseLink, true);
  addEventListener("submit", (event) => event.preventDefault(), true);
}

function seal() {
  document.head.append(Object.assign(document.createElement("meta"), { httpEquiv: "Content-Security-Policy", content: policy }));
  for (const [owner, names] of uncovered) {
    for (const name of names) Reflect.deleteProperty(owner, name);
  }
  removeFrames();
  refuseNavigation();
  refuseNewTabs();
}

/**
 * @param {string} workerURL
 * @returns {Promise<boolean>}
 */
function workerRefusesRequests(workerURL) {
  const worker = new Worker(workerURL);
  return new Promise((resolve, reject) => {
    worker.onmessage = (event) => resolve(event.data === true);
    worker.onerror = () => reject(new Error("a worker could not start"));
    worker.postMessage("check");
  }).finally(() => worker.terminate());
}

/**
 * Locks the page, and tells whether the lock was seen to hold.
 * Workers keep the policy that they were born with, so start none before this.
 * @param {string} workerURL a blob: URL, since only such a worker inherits the page's policy
 */
export async function lock(workerURL) {
  seal();
  const removed = uncovered.every(([owner, names]) => names.every((name) => !(name in owner)));
  return removed && (await refusesRequests()) && (await workerRefusesRequests(workerURL));
}
