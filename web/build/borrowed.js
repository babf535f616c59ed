// Stands for each library when our own scripts are bundled, and hands on what libraries.js has defined.
/* global libraries */
export const decompress = /* @__PURE__ */ (() => libraries.decompress)();
export const Idiomorph = /* @__PURE__ */ (() => libraries.Idiomorph)();
