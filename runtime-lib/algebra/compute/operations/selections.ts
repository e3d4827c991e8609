// Operations that are steered by indices, counts or a mask.

import { lastAxis, withLastAxis, withoutAxis } from "../model/shape.ts";
import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import * as declared from "./selections.gen.ts";

/** Refuses indices that are no class, before anything is computed from them. */
function checkClasses(site: Site, indices: Variable, classes: number): void {
  const row = indices.kernels.firstNonClass(indices.size, indices.at, indices.kind, classes);
  if (row === indices.size) return;
  const found = `${indices.label} holds the class ${indices.get(row)} at row ${row}`;
  site.refuse(`${found}, which is out of the range 0..${classes - 1}`);
}

export class ComputeOperationSumIf extends declared.ComputeOperationSumIfBase implements Operation {
  link(site: Site): Passes {
    const classes = site.count("classes", this.classes);
    const x = site.input(this.input);
    const indices = site.given(this.ifCondition);
    site.expectShape(indices, [x.shape[0]], x);
    // The sums may be declared f64 for f32 rows, which keeps a long stream's totals from stalling.
    const sums = site.outputOfAnyPrecision(this.output, x, [classes, ...x.shape.slice(1)], 1);
    const counts = site.wholeNumbers(this.counts, x, [classes], 1);
    return {
      forward() {
        checkClasses(site, indices, classes);
        const { size: rows, at, kind } = indices;
        x.kernels.addRowsByClass(rows, x.size / rows, x.at, at, kind, sums.at, sums.kind);
        x.kernels.addCounts(rows, at, kind, counts.at, counts.kind);
      },
      backward() {
        checkClasses(site, indices, classes);
        const width = x.size / indices.size;
        for (let row = 0; row < indices.size; row++) {
          const from = indices.get(row) * width;
          for (let i = 0; i < width; i++) x.slopes[row * width + i] += sums.slopes[from + i];
        }
      },
    };
  }
}

export class ComputeOperationAvg extends declared.ComputeOperationAvgBase implements Operation {
  link(site: Site): Passes {
    const sums = site.input(this.input);
    const counts = site.given(this.input2);
    site.expectShape(counts, [sums.shape[0]], sums);
    const means = site.outputOfAnyPrecision(this.output, sums, sums.shape);
    return {
      forward() {
        const width = sums.size / counts.size;
        for (let i = 0; i < sums.size; i++) {
          const count = counts.get(Math.floor(i / width));
          if (count !== 0) means.reals[i] = sums.reals[i] / count;
        }
      },
      backward() {
        const width = sums.size / counts.size;
        for (let i = 0; i < sums.size; i++) {
          const count = counts.get(Math.floor(i / width));
          if (count !== 0) sums.slopes[i] += means.slopes[i] / count;
        }
      },
    };
  }
}

export class ComputeOperationFilter extends declared.ComputeOperationFilterBase implements Operation {
  link(site: Site): Passes {
    const width = site.count("nbOutputs", this.nbOutputs);
    const x = site.input(this.input);
    const mask = site.given(this.mask);
    site.expectShape(mask, [lastAxis(x.shape)], x);
    const y = site.output(this.output, x, withLastAxis(x.shape, width));
    /** The column of `x` for each one of `y`, as of the last forward pass. */
    const kept: number[] = [];

    function readMask(): void {
      let count = 0;
      for (let column = 0; column < mask.size; column++) if (mask.get(column) !== 0) kept[count++] = column;
      if (count !== width) site.refuse(`the mask ${mask.label} keeps ${count} entries, but \`nbOutputs\` is ${width}`);
    }

    return {
      forward() {
        readMask();
        for (let row = 0; row < y.rows; row++) {
          for (let i = 0; i < width; i++) y.reals[row * width + i] = x.reals[row * x.columns + kept[i]];
        }
      },
      backward() {
        readMask();
        for (let row = 0; row < y.rows; row++) {
          for (let i = 0; i < width; i++) x.slopes[row * x.columns + kept[i]] += y.slopes[row * width + i];
        }
      },
    };
  }
}

/** Takes from each row of `input` the element at that row's class index, in an axis of length 1. */
export function pickClass(names: { input: string; classes: string; output: string }): Operation {
  return {
    link(site) {
      const x = site.input(names.input);
      const indices = site.given(names.classes);
      site.expectShape(indices, withLastAxis(x.shape, 1), x);
      const y = site.output(names.output, x, withLastAxis(x.shape, 1));
      return {
        forward() {
          checkClasses(site, indices, x.columns);
          for (let row = 0; row < y.size; row++) y.reals[row] = x.reals[row * x.columns + indices.get(row)];
        },
        backward() {
          checkClasses(site, indices, x.columns);
          for (let row = 0; row < y.size; row++) x.slopes[row * x.columns + indices.get(row)] += y.slopes[row];
        },
      };
    },
  };
}

/** Adds 1 to `confusion` at each row's expected and computed class. `expected` is indices, or one-hot rows. */
export function countConfusion(
  names: Record<"computed" | "expected" | "confusion", string>,
  classes: number,
): Operation {
  return {
    link(site) {
      const computed = site.given(names.computed);
      const expected = site.given(names.expected);
      const rows = lastAxis(computed.shape) === 1 ? withoutAxis(computed.shape) : computed.shape;
      const isOneHot = !site.fits(expected, [...rows, 1]) && !site.fits(expected, rows);
      if (isOneHot) site.expectShape(expected, [...rows, classes], computed);
      const confusion = site.wholeNumbers(names.confusion, computed, [classes, classes], 1);
      return {
        forward() {
          checkClasses(site, computed, classes);
          if (!isOneHot) checkClasses(site, expected, classes);
          for (let row = 0; row < computed.size; row++) {
            const cell = (isOneHot ? hottest(expected, row) : expected.get(row)) * classes + computed.get(row);
            confusion.set(cell, confusion.get(cell) + 1);
          }
        },
      };
    },
  };
}

function hottest(x: Variable, row: number): number {
  const start = row * x.columns;
  let best = 0;
  for (let i = 1; i < x.columns; i++) if (x.get(start + i) > x.get(start + best)) best = i;
  return best;
}
