import type { Tensor } from "../../std/core/tensor.ts";
import { leastSquares } from "../numeric/least-squares.ts";
import { checkFinite, readReals, readRows, tensorOf, wrongShape } from "../tensors.ts";
import { SolverBase } from "./solver.gen.ts";

export class Solver extends SolverBase {
  static solve(X: Tensor, Y: Tensor): Tensor {
    const x = readRows("X", X);
    if (x.rows === 0) throw wrongShape("X", X, "one with a row");
    const [rows, columns = 1] = Y.lengths;
    if (rows !== x.rows || Y.dim() > 2) throw wrongShape("Y", Y, `[${x.rows}] or [${x.rows},k]`);
    const y = { rows, columns, data: readReals("Y", Y) };
    checkFinite("X", x.data);
    checkFinite("Y", y.data);
    return tensorOf(leastSquares(x, y).data, Y.dim() === 1 ? [x.columns] : [x.columns, columns]);
  }
}
