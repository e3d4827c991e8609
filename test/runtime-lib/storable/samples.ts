// GCL expressions for a value of any library type, made from its declaration.
import { allFields, annotation, descendantsOf, has, isVolatile, lineOf } from "../../../compiler/names/symbols.ts";
import { bindingsOf, substitute } from "../../../compiler/names/types.ts";

/**
 * Bodies of GCL functions that make a value, for the types of which a literal with made-up fields is no use.
 * A generic type's arguments are floats.
 */
export const WRITTEN = {
  Error: `return Error { message: "broken", stack: Array<ErrorFrame> {} };`,
  Random: `return Random { seed: 11 };`,
  ProgressTracker: `return ProgressTracker { start: time::max, total: 9 };`,
  MultiQuantizer: `
    var axis = LinearQuantizer<float> { min: 0.0, max: 9.0, bins: 3 };
    return MultiQuantizer<float> { quantizers: Array<Quantizer<float>> { axis, clone(axis), clone(axis) } };`,
  Table: `return Table { [3.0, "c", 1s], [1.0, null, 2s], [2.0, "a", 3s] };`,
  Tensor: `
    var tensor = Tensor::wrap_1d(TensorType::f64, [4, 1, 7, 2, 8, 3, 9, 6, 2]);
    tensor.reshape(Array<int> { 3, 3 });
    return tensor;`,
  nodeTimeCursor: `
    var series = nodeTime<float> {};
    for (var i = 0; i < 9; i++) { series.setAt(time::new(i, DurationUnit::seconds), i); }
    return nodeTimeCursor<float> { n: series };`,
  FFTModel: `
    var series = written_nodeTimeCursor().n!!;
    return FFTModel::train(series, series.firstTime()!!, series.lastTime()!!);`,
  Polynomial: `
    var polynomial = Polynomial {};
    polynomial.learn(2, Tensor::wrap_1d(TensorType::f64, [0, 1, 2, 4]), Tensor::wrap_1d(TensorType::f64, [1, 2, 5, 16]));
    return polynomial;`,
  SaxPatternDetector: `return SaxPatternDetector { alphabet_size: 4, fingerprint_length: 3 };`,
  HeatMapProfile: `return HeatMapProfile::new(3, 3);`,
  PCA: `
    var profile = GaussianND {};
    profile.learn(written_Tensor());
    var pca = PCA {};
    pca.learn(profile.correlation()!!, profile.avg()!!, profile.std()!!, null);
    return pca;`,
  ComputeState: `
    var layer = ComputeLayerLinear { name: "line", type: TensorType::f64, inputs: 2, outputs: 1, use_bias: true };
    var engine = ComputeEngine {};
    engine.compile(ComputeModel { layers: Array<ComputeLayer> { layer } }, 1);
    engine.setSeed(5);
    engine.initialize();
    var state = ComputeState {};
    engine.saveState(state);
    return state;`,
};

/** Where a type's own steps need another sample than its uses do. Made-up positions have three axes. */
export const OWN_SAMPLES = {
  Tensor: `
    var tensor = Tensor {};
    tensor.init(TensorType::i64, Array<int> { 2, 3, 4 });
    tensor.set(Array<int> { 0, 1, 2 }, int::max);
    return tensor;`,
};

const PRIMITIVES = {
  bool: (n) => `${n % 2 === 1}`,
  int: (n) => `${n}`,
  // Whole, because that is the float that can be mistaken for an int.
  float: (n) => `${n}.0`,
  any: (n) => `${n}.0`,
  char: () => "'é'",
  String: (n) => `"text ${n}"`,
  time: (n) => `${n}000000_time`,
  duration: (n) => `${n}s`,
  geo: (n) => `geo { ${n}.5, ${n}.25 }`,
  function: () => "project::main",
  type: () => "core::GeoBox",
  field: () => "core::GeoBox::sw",
};

export const nameOf = (symbol) => `${symbol.module.name}::${symbol.name}`;

export function typeText(type) {
  const args = type.symbol && type.args.length > 0 ? `<${type.args.map(typeText).join(", ")}>` : "";
  return `${type.symbol ? nameOf(type.symbol) : type.kind}${args}${type.nulls === "maybe" ? "?" : ""}`;
}

export function isStorable(symbol) {
  const refused = lineOf(symbol).some((each) => annotation(each, "resource") ?? annotation(each, "later"));
  return !refused && !isVolatile(symbol) && !has(symbol, "private") && !has(symbol, "abstract");
}

/** The visible fields, each with its type as `type`'s arguments make it. */
export function fieldsOf(type) {
  const fields = type.symbol ? allFields(type.symbol).filter((field) => !annotation(field, "hidden")) : [];
  return fields.map((field) => [field, substitute(field.type, bindingsOf(type))]);
}

/** An expression of that type, which varies with `n`; `undefined` if there is none. `around` are the types being made. */
export function sample(type, n, around = []) {
  const { kind, symbol, args } = type;
  if (kind === "null") return "null";
  if (!symbol) return PRIMITIVES[kind]?.(n);
  if (kind === "enum")
    return `${nameOf(symbol)}::${JSON.stringify([...symbol.entries.keys()].at(n % symbol.entries.size))}`;
  if (has(symbol, "abstract")) return heirSample(type, n, around);
  if (!isStorable(symbol) || around.includes(symbol)) return undefined;
  if (symbol.name in WRITTEN && args.every((arg) => ["any", "float"].includes(arg.kind)))
    return `written_${symbol.name}()`;
  const members = membersOf(type, n, around);
  const name = typeText({ ...type, nulls: "never" });
  return members?.includes(undefined) === false ? `${name} { ${members.join(", ")} }` : undefined;
}

function heirSample({ symbol, args }, n, around) {
  const heirs = descendantsOf(symbol).filter(
    (heir) => heir.parameters.length === args.length && !(heir.name in WRITTEN),
  );
  return heirs.map((heir) => sample({ kind: "object", symbol: heir, args }, n, [...around])).find(Boolean);
}

function membersOf(type, n, around) {
  const { symbol, args } = type;
  const several = (make) => [n, n + 1, n + 2].map(make).filter(Boolean);
  if (symbol.name === "node") return [sample(args[0], n, around)];
  if (type.kind === "node") return [];
  if (symbol.name === "Array") return several((i) => sample(args[0], i, around));
  if (symbol.name === "Map") return several((i) => joined(args.map((arg) => sample(arg, i, around))));
  if (annotation(symbol, "opaque")) return undefined;
  // In a type with methods, the fields that can be left out are its state, which only the methods get right.
  const hasMethods = lineOf(symbol).some(({ methods }) => methods.some((method) => !has(method, "static")));
  return fieldsOf(type).flatMap(([field, fieldType], i) => {
    const optional = fieldType.nulls === "maybe" || field.syntax.value !== undefined;
    const member = joined([field.name, sample(fieldType, n + i, [...around, symbol])]);
    return optional && (hasMethods || member === undefined) ? [] : [member];
  });
}

function joined(parts) {
  return parts.includes(undefined) ? undefined : parts.join(": ");
}
