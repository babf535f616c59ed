// What the page uses of idiomorph. The build copies it from node_modules.
export const Idiomorph: {
  morph(element: Element, html: string, options: object): void;
};
