// What the program declares.

import { type Endpoint, ownEndpoints } from "../../api/endpoints.ts";
import { variablesOf } from "../../graph/variables.ts";
import type { Module } from "../../types/module.ts";
import { currentProgram } from "../../types/program.ts";
import type { Type } from "../../types/type.ts";
import { isAnonymous } from "../../values/object.ts";
import type { FunctionInfo, Member, ModuleInfo, Overview, Shape } from "../protocol.ts";
import { typeText } from "./texts.ts";

/** Deeper values are typed as JSON, which also ends a type that contains itself. */
const MAX_FORM_DEPTH = 3;

export function overview(): Overview {
  const { dialect, modules } = currentProgram();
  return {
    dialect,
    machineBytes: process.getBuiltinModule("node:os").totalmem(),
    uptimeSeconds: process.uptime(),
    nodeVersion: process.versions.node,
    modules: modules.map(moduleInfo),
  };
}

export function functions(): FunctionInfo[] {
  return ownEndpoints(currentProgram()).map(functionInfo);
}

function moduleInfo({ name, file = "", types }: Module): ModuleInfo {
  const program = currentProgram();
  const namesHere = (all: readonly { name: string }[]): string[] =>
    all.map((each) => each.name).filter((each) => each.startsWith(`${name}::`));
  return {
    name,
    file,
    types: types.filter((def) => !isAnonymous(def)).map((def) => def.name),
    variables: namesHere(variablesOf(program)),
    exposed: namesHere(ownEndpoints(program)),
  };
}

function functionInfo(endpoint: Endpoint): FunctionInfo {
  const { parameters, spec } = endpoint.signature;
  return {
    name: endpoint.name,
    route: endpoint.paths[0],
    doc: endpoint.description,
    parameters: parameters.map(({ name, type }) => ({
      name,
      shape: shapeOf(type, 0),
      doc: endpoint.describeParameter(name),
    })),
    result: spec.result ? typeText(spec.result) : null,
    permissions: endpoint.permissions,
    isTask: spec.task === true,
    takesBody: endpoint.takesBody,
  };
}

function shapeOf(type: Type, depth: number): Shape {
  const { kind, def } = type;
  const common = { type: typeText(type), nullable: type.nullable };
  switch (kind) {
    case "bool":
    case "int":
    case "float":
    case "string":
    case "time":
    case "duration":
    case "geo":
    case "node":
      return { ...common, input: kind };
    case "char":
    case "function":
      return { ...common, input: "string" };
    case "enum":
      return { ...common, input: "enum", entries: def.entries.map(({ name }) => name) };
    case "array":
      if (depth >= MAX_FORM_DEPTH) break;
      return { ...common, input: "array", element: shapeOf(type.args[0], depth + 1) };
    case "object":
      if (depth >= MAX_FORM_DEPTH || !hasPlainFields(type)) break;
      return { ...common, input: "object", fields: fieldsOf(type, depth + 1) };
  }
  return { ...common, input: "json" };
}

/** Whether its JSON form is its fields, each in the usual form of its type. */
function hasPlainFields({ def }: Type): boolean {
  const isProjects = currentProgram().modules.some((module) => module === def.module);
  return isProjects && !def.spec.abstract && def.fields.every(({ spec }) => spec.format === undefined);
}

function fieldsOf(type: Type, depth: number): Member[] {
  return type.def.fields.map(({ name, spec }) => ({
    name,
    shape: shapeOf(type.resolve(spec.type), depth),
    doc: spec.doc,
    hasDefault: spec.hasDefault,
  }));
}
