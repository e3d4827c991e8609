// Operations that pair the rows of one matrix with the rows or columns of another.

import { lastAxis, withLastAxis } from "../model/shape.ts";
import type { Operation, Passes, Site } from "../model/site.ts";
import type { Variable } from "../model/variable.ts";
import type { Binary } from "./arithmetic.ts";
import * as declared from "./matrices.gen.ts";

interface ProductSettings {
  readonly transposeA: boolean;
  readonly transposeB: boolean;
  readonly alpha: number;
  readonly beta: number;
}

/** `c = alpha · a · b + beta · c`. Each variable counts as a matrix of its `rows` and `columns`. */
function multiply(
  a: Variable,
  transposeA: boolean,
  b: Variable,
  transposeB: boolean,
  c: Variable,
  alpha: number,
  beta: number,
): void {
  const depth = transposeA ? a.rows : a.columns;
  // biome-ignore format: one line for each matrix
  c.kernels.matrixProduct(
    c.rows, c.columns, depth, alpha,
    a.at, a.columns, transposeA,
    b.at, b.columns, transposeB,
    beta, c.at, c.columns,
  );
}

function product(site: Site, names: Binary, { transposeA, transposeB, alpha, beta }: ProductSettings): Passes {
  const a = site.input(names.input);
  const b = site.input(names.input2, a);
  site.expectAxes(b, 2);
  const aShape = transposeA ? a.shape.toReversed() : a.shape;
  const depth = lastAxis(aShape);
  const columns = b.shape[transposeB ? 0 : 1];
  site.expectShape(b, transposeB ? [columns, depth] : [depth, columns], a);
  const y = site.output(names.output, a, withLastAxis(aShape, columns), beta);
  return {
    forward: () => multiply(a, transposeA, b, transposeB, y, alpha, beta),
    backward() {
      const dy = y.gradient!;
      if (a.gradient && transposeA) multiply(b, transposeB, dy, true, a.gradient, alpha, 1);
      else if (a.gradient) multiply(dy, false, b, !transposeB, a.gradient, alpha, 1);
      if (b.gradient && transposeB) multiply(dy, true, a, transposeA, b.gradient, alpha, 1);
      else if (b.gradient) multiply(a, !transposeA, dy, false, b.gradient, alpha, 1);
    },
  };
}

export class ComputeOperationMatMul extends declared.ComputeOperationMatMulBase implements Operation {
  link(site: Site): Passes {
    site.expectAxes(site.input(this.input), 2);
    return product(site, this, {
      transposeA: this.transposeA ?? ComputeOperationMatMul.transpose_def,
      transposeB: this.transposeB ?? ComputeOperationMatMul.transpose_def,
      alpha: this.alpha ?? ComputeOperationMatMul.alpha_def,
      beta: this.beta ?? ComputeOperationMatMul.beta_def,
    });
  }
}

/** Multiplies each row of `input`, which has any number of axes, by the matrix `input2`. */
export function rowsByMatrix(names: Binary, { transposed } = { transposed: false }): Operation {
  return { link: (site) => product(site, names, { transposeA: false, transposeB: transposed, alpha: 1, beta: 0 }) };
}

export class ComputeOperationEuclidean extends declared.ComputeOperationEuclideanBase implements Operation {
  link(site: Site): Passes {
    const a = site.input(this.input);
    const b = site.input(this.input2, a);
    site.expectAxes(a, 2);
    site.expectShape(b, [b.shape[0], a.shape[1]], a);
    const y = site.output(this.output, a, [a.shape[0], b.shape[0]]);
    return {
      forward: () => y.kernels.distanceMatrix(a.rows, b.rows, a.columns, a.at, b.at, y.at),
      backward() {
        for (let pair = 0; pair < y.size; pair++) {
          // A distance of 0 has no direction.
          if (y.reals[pair] === 0) continue;
          const pull = y.slopes[pair] / y.reals[pair];
          const aRow = Math.floor(pair / b.rows) * a.columns;
          const bRow = (pair % b.rows) * a.columns;
          for (let i = 0; i < a.columns; i++) {
            const slope = pull * (a.reals[aRow + i] - b.reals[bRow + i]);
            if (a.gradient) a.slopes[aRow + i] += slope;
            if (b.gradient) b.slopes[bRow + i] -= slope;
          }
        }
      },
    };
  }
}
