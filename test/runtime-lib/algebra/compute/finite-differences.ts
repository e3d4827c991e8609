import { type ComputeEngine, gradient, numbers, scatter, variable, write } from "./models.ts";

const STEP = 1e-6;

/**
 * Compares the gradients of `sources` with central differences of a random combination of the elements of `results`.
 * The gradients start out as something other than 0, so one that is replaced instead of added to fails too.
 * `sums` are the variables that a pass reads before it writes them, which are put back before each.
 */
export function expectGradients(
  engine: ComputeEngine,
  name: string,
  { sources, results, sums = [] }: { sources: string[]; results: string[]; sums?: string[] },
): void {
  const starts = sums.map((path) => numbers(variable(engine, path)));
  const restore = () => sums.map((path, i) => write(variable(engine, path), starts[i]));

  engine.forward(name);
  engine.derive(name);
  const weights = results.map((path, i) => numbers(scatter(gradient(engine, path), 100 + i, 0.5, 1.5)));
  const earlier = sources.map((path, i) => numbers(scatter(gradient(engine, path), 200 + i)));
  const before = results.map((path) => numbers(variable(engine, path)));
  engine.backward(name);
  expect(results.map((path) => numbers(variable(engine, path)))).toEqual(before);

  function objectiveWith(path: string, index: number, change: number): number {
    restore();
    const elements = variable(engine, path).elements as Float64Array;
    const value = elements[index];
    elements[index] += change;
    engine.forward(name);
    const terms = results.flatMap((result, r) => numbers(variable(engine, result)).map((y, i) => y * weights[r][i]));
    elements[index] = value;
    return terms.reduce((sum, term) => sum + term);
  }

  for (const [s, path] of sources.entries()) {
    const slopes = numbers(gradient(engine, path)).map((slope, i) => slope - earlier[s][i]);
    const measured = slopes.map((_, i) => (objectiveWith(path, i, STEP) - objectiveWith(path, i, -STEP)) / (2 * STEP));
    expect({ [path]: slopes }).toEqual({ [path]: measured.map(nearly) });
    expect({ path, moves: measured.some((slope) => Math.abs(slope) > 1e-5) }).toEqual({ path, moves: true });
  }
}

/** To six digits, which for a large slope are counted from its first. */
function nearly(slope: number): unknown {
  return expect.closeTo(slope, 6 - Math.log10(Math.max(Math.abs(slope), 1)));
}
