// Follows Go's wasm_exec.js in each worker. The first message is the compiled
// program, which takes all later ones itself.
addEventListener(
  "message",
  async (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
    let died = "its program ended";
    try {
      const go = new Go();
      go.argv = ["brainstates", "worker"];
      await go.run(await WebAssembly.instantiate(event.data, go.importObject));
    } catch (error) {
      died = String(error);
    }
    postMessage({ died });
  },
  { once: true },
);
