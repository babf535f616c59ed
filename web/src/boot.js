// Loads the program, locks the page, and lends the program the few things that are simpler in JavaScript.
import "wasm_exec";
import { Idiomorph } from "idiomorph";
import { showLock } from "./badge.js";
import { watchFiles } from "./files.js";
import { offerInstall } from "./install.js";
import { lock } from "./lock.js";
import { offerManual } from "./manual.js";
import { keepCopy } from "./offline.js";
import { compile, fetchProgram, programPath } from "./program.js";
import { save, savePicture } from "./save.js";

const main = /** @type {HTMLElement} */ (document.getElementById("main"));

/**
 * Makes an element's content match the HTML, keeping focus, caret, open folds and inner regions.
 * @param {Element} element
 * @param {string} html
 */
function patch(element, html) {
  Idiomorph.morph(element, html, {
    morphStyle: "innerHTML",
    ignoreActiveValue: document.activeElement instanceof HTMLInputElement,
    callbacks: {
      /** @type {(old: Node, next: Node) => boolean} */
      beforeNodeMorphed: (old, next) =>
        !(old instanceof HTMLElement && next instanceof HTMLElement && old.id === next.id && ("region" in old.dataset || refillList(old, next))),
      /** @type {(name: string, node: Element, change: string) => boolean} */
      beforeAttributeUpdated: (name, _node, change) => !(name === "open" && change === "remove"),
    },
  });
}

/**
 * Brings a long list of choices up to date, and says whether it was one. Morphing a thousand options takes 200 ms.
 * @param {HTMLElement} old
 * @param {HTMLElement} next
 */
function refillList(old, next) {
  if (!(old instanceof HTMLSelectElement && next instanceof HTMLSelectElement) || next.length < 100) return false;
  if (old.innerHTML !== next.innerHTML) old.innerHTML = next.innerHTML;
  old.value = next.value;
  old.disabled = next.disabled;
  return true;
}

/**
 * Lights a node up in every figure, or with 0 none.
 * @param {number} node
 */
function light(node) {
  for (const element of main.querySelectorAll(".lit")) element.classList.remove("lit");
  for (const element of main.querySelectorAll(`[data-node~="${node}"]`)) element.classList.add("lit");
  main.classList.toggle("lighting", node > 0);
}

/**
 * Once the page is laid out, gives an element the focus if nothing usable has it.
 * @param {string} id
 * @param {boolean} toTop whether to scroll to the top too
 */
function reveal(id, toTop) {
  requestAnimationFrame(() => {
    if (toTop) scrollTo(0, 0);
    if (document.activeElement?.matches("body, :disabled")) document.getElementById(id)?.focus({ preventScroll: true });
  });
}

/** @type {Element | null} */
let opener = null;

/**
 * Gives an element of a dialog the focus, or with no id gives it back to what had it before.
 * @param {string} id
 */
function enter(id) {
  if (id) opener ??= document.activeElement;
  const next = id ? document.getElementById(id) : opener;
  if (next instanceof HTMLElement) next.focus({ preventScroll: true });
  if (!id) opener = null;
}

/**
 * Reports the width of a card's content, now and whenever it changes.
 * @param {(width: number) => void} report
 */
function watchWidth(report) {
  const gauge = /** @type {HTMLElement} */ (document.getElementById("gauge"));
  new ResizeObserver(() => report(gauge.clientWidth)).observe(gauge);
}

/** @param {string} text */
function fail(text) {
  const message = document.createElement("p");
  message.className = "notice error";
  message.setAttribute("role", "alert");
  message.textContent = text;
  main.replaceChildren(message);
  document.body.dataset.phase = "failed";
}

async function start() {
  const program = await fetchProgram();
  const module = await compile(program);
  offerManual(module);
  const kept = programPath !== undefined && (await keepCopy(programPath, program));
  if (kept) offerInstall().catch(console.warn);

  const script = /** @type {HTMLScriptElement} */ (document.getElementById("worker")).text;
  const workerURL = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const locked = await lock(workerURL);
  showLock(locked, kept ? "kept" : programPath ? "none" : "file");
  if (!locked) {
    fail("This browser did not let brainstates lock itself off from the network, so it takes no files. Open it in a current Chrome, Edge or Firefox.");
    return;
  }

  /** @param {(reply: object) => void} receive */
  function startWorker(receive) {
    const worker = new Worker(workerURL);
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => receive({ died: event.message || "it could not start" });
    worker.postMessage(module);
    return worker;
  }

  const cores = navigator.hardwareConcurrency || 2;
  const gigabytes = "deviceMemory" in navigator ? navigator.deviceMemory : 0;
  Object.assign(globalThis, { brainstates: { module, cores, gigabytes, startWorker, patch, reveal, enter, light, save, savePicture, watchWidth, watchFiles } });
  const go = new Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  throw new Error("the program ended");
}

start().catch((/** @type {Error} */ error) => fail(`brainstates has stopped (${error.message}). Reload the page in a current browser.`));
