// The implementations of nodes.gcl.
export { Node } from "./nodes/node.ts";
export { NodeGeo } from "./nodes/node-geo.ts";
export { NodeIndex } from "./nodes/node-index.ts";
export { NodeList } from "./nodes/node-list.ts";
export { NodeTime } from "./nodes/node-time.ts";
