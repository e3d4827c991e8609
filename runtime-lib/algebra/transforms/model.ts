import type { NodeTime } from "../../graph/nodes/node-time.ts";
import type { Table } from "../../std/core/table.ts";
import { Tensor } from "../../std/core/tensor.ts";
import { text } from "../../text/text.ts";
import { fault } from "../../values/error.ts";
import type { int } from "../../values/int.ts";
import type { Time } from "../../values/time.ts";
import { nextFastSize } from "../numeric/fourier.ts";
import { numberOf } from "../series.ts";
import { complexOutput } from "../tensors.ts";
import { FFT } from "./fft.ts";
import { FFTModelBase } from "./model.gen.ts";

const MAGNITUDE_COLUMN = 1;

export class FFTModel extends FFTModelBase {
  static train(series: NodeTime, from: Time, to: Time): FFTModel {
    const count = from.us > to.us ? 0 : series.rangeSize(from, to);
    if (count < 2) throw fault(`an FFTModel needs at least 2 entries from \`from\` to \`to\`, and there are ${count}`);
    const size = nextFastSize(count);
    const fft = FFT.new(size, false);
    const step = to.since(from).dividedByInt(size - 1);
    if (step.us <= 0) {
      throw fault(`\`from\` and \`to\` are too close or too far apart for ${size} samples: use the series' own times`);
    }

    const values = new Float64Array(2 * size);
    const first = series.firstTime()!;
    for (let i = 0; i < size; i++) {
      const time = from.plus(step.times(i));
      const value = numberOf(series.resolveAt(time.us < first.us ? first : time));
      if (Number.isNaN(value)) throw fault(`the series is null or NaN at ${text(time)}`);
      values[2 * i] = value;
    }

    const [samples, spectrum] = [Tensor.new(), Tensor.new()];
    complexOutput(samples, size).set(values);
    fft.transform(samples, spectrum);
    const table = FFT.get_frequency_table(spectrum, step);
    table.sort(MAGNITUDE_COLUMN, false);
    return new FFTModel({
      nt: series,
      sampling_step: step,
      time_complex: samples,
      frequency_complex: spectrum,
      frequency_table: table,
      start_time: from,
      best_size: size,
    });
  }

  extrapolate_value(time: Time, ratio: number | null, harmonics: int | null): number {
    const cut = this.cut(ratio, harmonics === 0 ? null : harmonics);
    return FFT.extrapolate(this.frequency_complex, this.sampling_step, this.start_time, time, cut);
  }

  extrapolate(from: Time, to: Time, ratio: number | null, harmonics: int | null, skip: int | null): Table {
    return FFT.extrapolate_table(
      this.filtered(this.cut(ratio, harmonics)),
      this.sampling_step,
      this.start_time,
      from,
      to,
      skip,
    );
  }

  /** A ratio outside 0..1, like a negative number of harmonics, filters nothing. */
  private cut(ratio: number | null, harmonics: int | null): number | null {
    const hasRatio = ratio !== null && ratio >= 0 && ratio <= 1;
    const byRatio = hasRatio ? FFT.get_low_pass_filter_size(this.frequency_complex, ratio) : null;
    return harmonics === null || harmonics < 0 ? byRatio : Math.min(byRatio ?? Infinity, Number(harmonics) + 1);
  }

  private filtered(cut: number | null): Tensor {
    if (cut === null) return this.time_complex;
    const samples = Tensor.new();
    FFT.apply_low_pass_filter(this.frequency_complex, samples, cut);
    FFT.new(samples.size(), true).transform(samples, samples);
    return samples;
  }
}
