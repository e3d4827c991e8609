// What the Explorer's browser application asks the server, and what it gets. Both sides compile against this file.

export const BASE = "/explorer/";

/** Each is a folder below `BASE`. All are one HTML page, which reads its address. */
export const PAGES = ["", "graph", "functions", "tasks", "files", "login"] as const;

/** Each is `POST /explorer/api/<name>`, with JSON both ways. */
export interface Calls {
  overview(request: object): Overview;
  functions(request: object): FunctionInfo[];
  browse(request: BrowseRequest): Listing;
  series(request: SeriesRequest): Series;
  points(request: PointsRequest): Points;
}

/**
 * The way to a value. The first step is a module variable's `module::name`, or `#` and a node's id; each further one
 * is the `step` of an entry. A `node<T>` takes no step of its own. With no steps, it is the list of module variables.
 */
export type Path = readonly string[];

export interface Overview {
  readonly dialect: number;
  readonly machineBytes: number;
  readonly uptimeSeconds: number;
  readonly nodeVersion: string;
  readonly modules: readonly ModuleInfo[];
}

export interface ModuleInfo {
  readonly name: string;
  readonly file: string;
  readonly types: readonly string[];
  readonly variables: readonly string[];
  readonly exposed: readonly string[];
}

export interface FunctionInfo {
  /** `module::name` or `module::Type::name` */
  readonly name: string;
  readonly route: string;
  readonly doc: string;
  readonly parameters: readonly Member[];
  readonly result: string | null;
  /** The caller needs one of them. */
  readonly permissions: readonly string[];
  /** Declared with `task`, so it cannot be called otherwise. */
  readonly isTask: boolean;
  /** The body is its only argument, rather than a list of them. */
  readonly takesBody: boolean;
}

export interface Member {
  readonly name: string;
  readonly shape: Shape;
  readonly doc?: string;
  readonly hasDefault?: boolean;
}

/** A type, as far as a form needs to know it. */
export type Shape = { readonly type: string; readonly nullable: boolean } & (
  | { readonly input: "bool" | "int" | "float" | "string" | "time" | "duration" | "geo" | "node" | "json" }
  | { readonly input: "enum"; readonly entries: readonly string[] }
  | { readonly input: "array"; readonly element: Shape }
  | { readonly input: "object"; readonly fields: readonly Member[] }
);

/** A value in a line. */
export interface Cell {
  readonly style: "null" | "number" | "string" | "literal" | "container";
  readonly type: string;
  /** Of a container, its size. */
  readonly text: string;
  /** Whether there is more to see on a page of its own. */
  readonly opens: boolean;
  /** The first fields of an object, or the first cells of a row. */
  readonly parts?: readonly Part[];
}

export interface Part {
  readonly step: string;
  readonly name: string;
  readonly value: Cell;
}

export interface BrowseRequest {
  readonly path: Path;
  readonly search?: string;
  readonly offset?: number;
  readonly limit?: number;
}

/** What a search gives: the keys that contain the text, that start with it, or those from that key or position on. */
export type Search = "contains" | "prefix" | "from" | "position";

export interface Listing {
  /** What each step of the path is called. */
  readonly trail: readonly string[];
  readonly type: string;
  /** `#` and the id, if the value is a node. */
  readonly node: string | null;
  /** The value, if it has no entries. */
  readonly scalar: Cell | null;
  /** Whether the entries are named fields, rather than many of one kind. */
  readonly isRecord: boolean;
  readonly keyType: string;
  readonly search: Search;
  readonly size: number;
  /** How many entries the search leaves; `offset` counts among those. */
  readonly matches: number;
  readonly offset: number;
  readonly entries: readonly Part[];
  readonly picture: Picture | null;
}

export type Picture =
  { readonly kind: "map" } | { readonly kind: "chart"; readonly axis: Axis; readonly measures: readonly Measure[] };

/** Times are in microseconds. */
export type Axis = "time" | "index";

/** A number that entries have. */
export interface Measure {
  readonly name: string;
  /** From an entry to the number. */
  readonly path: Path;
}

export interface SeriesRequest {
  readonly path: Path;
  readonly measures: readonly Path[];
  readonly from?: number;
  readonly to?: number;
  /** Into how many parts the range is cut: about one for every two pixels. */
  readonly buckets?: number;
}

export interface Series {
  readonly from: number;
  readonly to: number;
  /** The entries in the range, and how many of them were read. */
  readonly count: number;
  readonly read: number;
  /** Stored entries, with the nearest one outside each end of the range. */
  readonly x: readonly number[];
  readonly y: readonly (readonly (number | null)[])[];
}

export interface Box {
  readonly south: number;
  readonly west: number;
  readonly north: number;
  readonly east: number;
}

export interface PointsRequest {
  readonly path: Path;
  /** Without it, one that holds every entry. */
  readonly box?: Box;
}

export interface Points {
  readonly box: Box;
  readonly points: readonly Point[];
}

/** An entry, which stands for `count` of them. */
export interface Point {
  readonly lat: number;
  readonly lng: number;
  readonly count: number;
  readonly step: string;
}
