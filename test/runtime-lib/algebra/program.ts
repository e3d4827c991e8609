// GCL programs that use the algebra library.

import { compiled, type ScratchProject } from "../../support/project.ts";

const PRELUDE = `
@library("algebra");

fn tensor(shape: Array<int>, values: Array): Tensor {
  var result = Tensor::wrap_1d(TensorType::f64, values);
  result.reshape(shape);
  return result;
}

fn vector(values: Array): Tensor {
  return Tensor::wrap_1d(TensorType::f64, values);
}

/// The shape, and then the elements' real parts.
fn show(t: Tensor?) {
  var line = "";
  for (i, length in t!!.shape()) {
    if (i > 0) { line = line + "x"; }
    line = line + length;
  }
  line = line + ":";
  var pos = t!!.initPos();
  for (var i = 0; i < t!!.size(); i++) {
    line = "\${line} \${tidy(t!!.get(pos) as float)}";
    t!!.incPos(pos);
  }
  println(line);
}

/// To six decimals, so that rounding errors do not show.
fn tidy(x: float): float {
  return round(x * 1000000.0) / 1000000.0 + 0.0;
}

fn second(n: int): time {
  return time::new(n, DurationUnit::seconds);
}
`;

/**
 * Builds `source` with the functions above. Each of `refusals` becomes a test that those statements throw that message.
 * They all run in one process.
 */
export function algebraProgram(source: string, refusals: [statements: string, message: string][] = []): ScratchProject {
  const attempts = refusals.map(([code]) => `try { ${code}; println("accepted"); } catch (e) { println(e.message); }`);
  const app = compiled(`${PRELUDE}\n${source}\nfn refusals() {\n${attempts.join("\n")}\n}`);
  let messages: Promise<string[]> | undefined;
  refusals.forEach(([code, message], index) => {
    test(`refuses ${code}`, async () => {
      messages ??= app.lines("refusals");
      expect((await messages)[index]).toBe(message);
    });
  });
  return app;
}
