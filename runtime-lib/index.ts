// `gclc/runtime`: what generated code imports. Each library module is `gclc/runtime/<module>`.
// Its declarations mention Node's, which a user's compiler does not load unasked.
/// <reference types="node" preserve="true" />
export { dynamic } from "./dynamic/index.ts";
export { unshared } from "./graph/cell.ts";
export { type Variable, variable } from "./graph/variables.ts";
export { enterAt, leaveAt } from "./host/at.ts";
export { logs } from "./host/settings.ts";
export { type Graph, type OpenOptions, openGraph } from "./launcher/open.ts";
export { floatText } from "./text/scalars.ts";
export { text } from "./text/text.ts";
export * from "./values/index.ts";
