import { BoxPlotFloat, BoxPlotInt, HistogramFloatBase, HistogramIntBase } from "./box-plots.gen.ts";

export class HistogramFloat extends HistogramFloatBase {
  static new(): HistogramFloat {
    return new HistogramFloat({});
  }

  toBoxPlot(): BoxPlotFloat | null {
    const fields = this.boxPlot();
    return fields && new BoxPlotFloat(fields);
  }
}

export class HistogramInt extends HistogramIntBase {
  static new(): HistogramInt {
    return new HistogramInt({});
  }

  toBoxPlot(): BoxPlotInt | null {
    const fields = this.boxPlot();
    return fields && new BoxPlotInt(fields);
  }
}
