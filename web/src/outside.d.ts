// Types for the outside code that brings none.

declare module "idiomorph" {
  export const Idiomorph: {
    morph(element: Element, html: string, options: object): void;
  };
}

// Go's wasm_exec.js, which the build takes from the Go installation. It defines Go.
declare module "wasm_exec" {}

declare class Go {
  argv: string[];
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
