// The script of every worker. Its first message either asks for the lock's check, or is the
// compiled program, which takes all later messages itself.
import "wasm_exec";
import { refusesRequests } from "./check.js";
import { inflate } from "./inflate.js";

Object.assign(globalThis, { inflate });

/** @param {WebAssembly.Module} module */
async function run(module) {
  try {
    const go = new Go();
    go.argv = ["brainstates", "worker"];
    await go.run(await WebAssembly.instantiate(module, go.importObject));
    return { died: "its program ended" };
  } catch (error) {
    return { died: String(error) };
  }
}

addEventListener(
  "message",
  async (/** @type {MessageEvent<WebAssembly.Module | "check">} */ { data }) => postMessage(await (data === "check" ? refusesRequests() : run(data))),
  { once: true },
);
