import { COEFFICIENTS } from "./coefficients.ts";

export function utci(air: number, wind: number, radiant: number, humidityPercent: number): number {
  const vapourKilopascals = (saturationPascals(air + 273.15) * humidityPercent) / 100_000;
  const offset = horner(COEFFICIENTS, vapourKilopascals, (byRadiation) =>
    horner(byRadiation, radiant - air, (byWind) => horner(byWind, wind, (byAir) => horner(byAir, air, Number))),
  );
  return air + offset;
}

/** A polynomial in `x` whose coefficients may be polynomials in other variables. */
function horner<Term>(terms: readonly Term[], x: number, coefficientOf: (term: Term) => number): number {
  let sum = 0;
  for (let power = terms.length - 1; power >= 0; power--) sum = sum * x + coefficientOf(terms[power]);
  return sum;
}

/** Of the powers −2 to 4 of the temperature. */
const HARDY_COEFFICIENTS = [
  -2836.5744, -6028.076559, 19.54263612, -0.02737830188, 1.6261698e-5, 7.0229056e-10, -1.8680009e-13,
];

/** The pressure of saturated water vapour, by Hardy's formula of 1998. */
function saturationPascals(kelvin: number): number {
  return Math.exp(horner(HARDY_COEFFICIENTS, kelvin, Number) / kelvin ** 2 + 2.7150305 * Math.log(kelvin));
}
