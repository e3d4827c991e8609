// A GCL module with a case for each storable library type: a sample, and steps that call each of its methods and write
// each of its fields.
import { annotation, has, isInstanceMethod, lineOf, membersOf } from "../../../compiler/names/symbols.ts";
import { bindingsOf, FLOAT, instanceOf, substitute } from "../../../compiler/names/types.ts";
import { fieldsOf, isStorable, nameOf, OWN_SAMPLES, sample, typeText, WRITTEN } from "./samples.ts";

/** Methods of other modules can reach files, the network or the server, and are not called with made-up arguments. */
const SELF_CONTAINED = new Set(["core", "util"]);

/** After these, what is printed depends on the clock. */
const UNREPEATABLE = new Set(["Random.uuid_v7", "ProgressTracker.start"]);

/** These go last, so that the others have something to work on. */
const EMPTYING = /^(clear|reset|removeAll|init$)/;

export function casesOf(libraries) {
  return [...libraries].flatMap(([library, modules]) =>
    modules.flatMap((module) => {
      const types = membersOf(module).filter((member) => member.kind === "type" && hasValues(member));
      return types.map((symbol) => caseOf(symbol, library !== "std" || SELF_CONTAINED.has(module.name)));
    }),
  );
}

function hasValues(symbol) {
  const onlyStatic = symbol.fields.length === 0 && !symbol.methods.some(isInstanceMethod);
  return isStorable(symbol) && !["any", "null"].includes(symbol.name) && !(annotation(symbol, "opaque") && onlyStatic);
}

function caseOf(symbol, callsMethods) {
  const type = instanceOf(
    symbol,
    symbol.parameters.map(() => FLOAT),
  );
  const calls = callsMethods ? callsOf(symbol, type) : [];
  const value = sample(type, 1);
  const making = OWN_SAMPLES[symbol.name] ?? (value && `return ${value};`);
  return { name: nameOf(symbol), type, making, calls, steps: [...calls, ...writesOf(type)] };
}

function callsOf(symbol, type) {
  const all = lineOf(symbol).flatMap(({ methods }) => methods.filter(isInstanceMethod));
  const methods = all
    .filter((method) => !has(method, "private") && !annotation(method, "later") && method.typeParameters.length === 0)
    .filter((method) => !has(method, "abstract") && !UNREPEATABLE.has(`${symbol.name}.${method.name}`))
    .sort((a, b) => EMPTYING.test(a.name) - EMPTYING.test(b.name));
  return methods.flatMap((method) => {
    const args = method.parameters.map((each, i) => sample(substitute(each.type, bindingsOf(type)), i + 1));
    const call = `x.${method.name}(${args.join(", ")})`;
    return args.includes(undefined) ? [] : [method.result ? `return ${call};` : `${call};`];
  });
}

function writesOf(type) {
  return fieldsOf(type).flatMap(([field, fieldType], i) => {
    const skipped = has(field, "private") || UNREPEATABLE.has(`${type.symbol.name}.${field.name}`);
    const value = skipped ? undefined : sample(fieldType, i + 2, [type.symbol]);
    return value === undefined ? [] : [`x.${field.name} = ${value}; return x.${field.name};`];
  });
}

export function moduleOf(cases) {
  const usable = cases.filter(({ making }) => making !== undefined);
  const functions = usable.flatMap(({ type, making, steps }, i) => {
    const body = steps.map((step, n) => `  if (step == ${n}) { ${step} }\n`).join("");
    return [
      `fn make_${i}(): any { ${making} }`,
      `fn typed_${i}(x: ${typeText(type)}, step: int): any? {\n${body}  return null;\n}`,
      `fn loose_${i}(x: any, step: int): any? {\n${body}  return null;\n}`,
    ];
  });
  const literals = usable.map(
    ({ name, steps }, i) =>
      `    Case { name: "${name}", steps: ${steps.length}, make: make_${i}, typed: typed_${i}, loose: loose_${i} },\n`,
  );
  return [
    ...Object.entries(WRITTEN).map(([name, body]) => `fn written_${name}() { ${body} }`),
    ...functions,
    `fn all_cases(): Array<Case> {\n  return Array<Case> {\n${literals.join("")}  };\n}\n`,
  ].join("\n");
}
