// The types that the runtime itself is built on. Their members come from their `@builtin` declarations in GCL.
import { anything, type Kind, type Type, TypeDef } from "./type.ts";

function declare(name: string, kind: Kind, ...parameters: string[]): Type {
  return new TypeDef({ name: "core" }, name, { kind, parameters }).type;
}

export const builtin = {
  any: anything.nonNull,
  null: declare("null", "null"),
  bool: declare("bool", "bool"),
  int: declare("int", "int"),
  float: declare("float", "float"),
  char: declare("char", "char"),
  String: declare("String", "string"),
  time: declare("time", "time"),
  duration: declare("duration", "duration"),
  geo: declare("geo", "geo"),
  function: declare("function", "function"),
  type: declare("type", "type"),
  field: declare("field", "field"),
  packed: declare("packed", "packed"),
  Array: declare("Array", "array", "T"),
  Map: declare("Map", "map", "K", "V"),
  Tuple: declare("Tuple", "object", "T", "U"),
  Error: declare("Error", "object"),
  ErrorFrame: declare("ErrorFrame", "object"),
  ErrorCode: declare("ErrorCode", "enum"),
  node: declare("node", "node", "T"),
  nodeTime: declare("nodeTime", "node", "T"),
  nodeList: declare("nodeList", "node", "T"),
  nodeGeo: declare("nodeGeo", "node", "T"),
  nodeIndex: declare("nodeIndex", "node", "K", "V"),
} as const;
