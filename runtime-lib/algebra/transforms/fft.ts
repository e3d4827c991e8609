import { Table } from "../../std/core/table.ts";
import type { Tensor } from "../../std/core/tensor.ts";
import { floatText } from "../../text/scalars.ts";
import { text } from "../../text/text.ts";
import { asA, asFloat } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { box } from "../../values/float.ts";
import { type int, roundToInt } from "../../values/int.ts";
import { Duration, Time } from "../../values/time.ts";
import { checkedRatio, intWithin } from "../arguments.ts";
import { type FourierPlan, fourierPlan, MAX_FOURIER_SIZE, nextFastSize } from "../numeric/fourier.ts";
import { runningShares } from "../numeric/shares.ts";
import { frequencyCount, lowPass, lowPassSize, magnitudesOf, signalAt } from "../numeric/spectrum.ts";
import { complexOutput, readComplexVector, tensorOf, writeVector } from "../tensors.ts";
import { FFTBase } from "./fft.gen.ts";
import { checkedStep, repeatedSamples } from "./sampling.ts";

const MICROSECONDS_PER_SECOND = 1e6;

export class FFT extends FFTBase {
  #plan: FourierPlan | undefined;

  static new(size: int, inverse: boolean): FFT {
    return new FFT({ nb_samples: intWithin("nb_samples", size, 1, MAX_FOURIER_SIZE), inverse });
  }

  get_nb_sample(): number {
    return Number(this.nb_samples);
  }

  get_inverse_mode(): boolean {
    return this.inverse;
  }

  transform(time: Tensor, frequency: Tensor): void {
    const n = this.get_nb_sample();
    const input = this.inverse
      ? readComplexVector("frequency_complex", frequency, n)
      : readComplexVector("timeseries_complex", time, n);
    this.#plan ??= fourierPlan(n);
    this.#plan.transform(input, complexOutput(this.inverse ? time : frequency, n), this.inverse);
  }

  transform_table(series: Table, time: Tensor, frequency: Tensor): Table {
    const n = this.get_nb_sample();
    if (this.inverse) throw fault("`transform_table` needs a forward FFT, not an inverse one");
    if (series.rows() !== n || series.cols() < 2) {
      throw fault(`\`timeseries\` has the shape [${series.rows()},${series.cols()}], where [${n},2] is needed`);
    }
    const step = evenStepOf(series);
    const samples = new Float64Array(2 * n);
    for (let row = 0; row < n; row++) {
      samples[2 * row] = asFloat(series.get_cell(row, 1)) ?? isNull(`timeseries.get_cell(${row}, 1)`);
    }
    complexOutput(time, n).set(samples);
    this.transform(time, frequency);
    return FFT.get_frequency_table(frequency, step);
  }

  static get_next_fast_size(n: int): int {
    return n < 1 ? 1 : nextFastSize(intWithin("n", n, 1, 2 ** 52));
  }

  static get_frequency_table(frequency: Tensor, step: Duration): Table {
    const bins = binsOf(frequency);
    const hertz = frequenciesOf(step, bins.length / 2);
    const magnitudes = magnitudesOf(bins);
    // Adding 0 turns −0 into 0, so that a negative real bin has the phase π, never −π.
    const phases = hertz.map((_, k) => Math.atan2(bins[2 * k + 1] + 0, bins[2 * k] + 0));
    return Table.fromColumns([
      Array.from(hertz, box),
      Array.from(magnitudes, box),
      Array.from(phases, box),
      Array.from(hertz.keys()),
      Array.from(hertz, FFT.frequency_to_period),
      Array.from(magnitudes.map(FFT.power_to_db), box),
      Array.from(runningShares(magnitudes), box),
    ]);
  }

  static get_frequency_labels(step: Duration, n: int): Tensor {
    return tensorOf(frequenciesOf(step, intWithin("n", n, 1, MAX_FOURIER_SIZE)));
  }

  static get_frequency_spectrum(frequency: Tensor, out: Tensor, toDecibel: boolean, cut: int | null): void {
    const bins = binsOf(frequency);
    const magnitudes = magnitudesOf(bins).subarray(0, clippedCut(bins, cut));
    writeVector(out, toDecibel ? magnitudes.map(FFT.power_to_db) : magnitudes);
  }

  static get_low_pass_filter_size(frequency: Tensor, ratio: number): number {
    return lowPassSize(binsOf(frequency), checkedRatio("ratio", ratio));
  }

  static apply_low_pass_filter(source: Tensor, destination: Tensor, cut: int | null): void {
    const bins = readComplexVector("source", source);
    const filtered = complexOutput(destination, bins.length / 2);
    filtered.set(bins);
    lowPass(filtered, clippedCut(bins, cut));
  }

  static extrapolate(frequency: Tensor, step: Duration, start: Time, time: Time, cut: int | null): number {
    const bins = binsOf(frequency);
    return signalAt(bins, Number(time.since(start).us) / checkedStep(step), clippedCut(bins, cut));
  }

  static extrapolate_table(
    samples: Tensor,
    step: Duration,
    start: Time,
    from: Time,
    to: Time,
    skip: int | null,
  ): Table {
    return repeatedSamples(readComplexVector("time_complex", samples), { step, start }, { from, to, skip });
  }

  static frequency_to_period(hertz: number): Duration {
    const period = hertz === 0 ? 0 : MICROSECONDS_PER_SECOND / hertz;
    if (Math.abs(period) < 2 ** 63) return new Duration(roundToInt(period));
    throw fault(`no duration is the period of the \`frequency\` ${floatText(hertz)}`);
  }

  static period_to_frequency({ us }: Duration): number {
    return us === 0 ? 0 : MICROSECONDS_PER_SECOND / Number(us);
  }

  static power_to_db(power: number): number {
    return power > 0 ? 20 * Math.log10(power) : FFT.log_min;
  }
}

function binsOf(frequency: Tensor): Float64Array {
  return readComplexVector("frequency_complex", frequency);
}

function clippedCut(bins: Float64Array, cut: int | null): number {
  return Math.max(Math.min(Number(cut ?? Infinity), frequencyCount(bins)), 0);
}

function frequenciesOf(step: Duration, n: number): Float64Array {
  const span = n * checkedStep(step);
  return new Float64Array(Math.floor(n / 2) + 1).map((_, k) => (k * MICROSECONDS_PER_SECOND) / span);
}

/** A single row has only the frequency 0, whatever the step. */
function evenStepOf(series: Table): Duration {
  const times = series.column(0).map((cell, row) => asA(cell, Time) ?? isNull(`timeseries.get_cell(${row}, 0)`));
  const step = times.length === 1 ? new Duration(1) : times[1].since(times[0]);
  const uneven = times.findIndex((time, row) => row > 0 && (step.us <= 0 || time.since(times[row - 1]).us !== step.us));
  if (uneven < 0) return step;
  throw fault(`the times of \`timeseries\` must rise evenly, but row ${uneven} is at ${text(times[uneven])}`);
}
