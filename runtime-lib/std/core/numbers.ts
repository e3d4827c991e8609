import type { Char } from "../../values/char.ts";
import { fault } from "../../values/error.ts";
import { INT_MAX, INT_MIN, type int } from "../../values/int.ts";

/** As many as `toFixed` takes. */
const MAX_DECIMALS = 100;

export const IntOps = {
  min: INT_MIN as int,
  max: INT_MAX as int,

  to_string(value: int, thousands: Char): string {
    return grouped(String(value), thousands);
  },
};

export const FloatOps = {
  min: -Number.MAX_VALUE,
  max: Number.MAX_VALUE,

  to_string(value: number, mark: Char, thousands: Char | null, maxDigit: int, eNotation: boolean): string {
    if (maxDigit < 0) throw fault(`\`max_digit\` ${maxDigit} is out of bounds: it cannot be negative`);
    if (!Number.isFinite(value)) return String(value);
    const decimals = Math.min(Number(maxDigit), MAX_DECIMALS);
    const [digits, exponent] = (eNotation ? scientific(value, decimals) : fixed(value, decimals)).split("e");
    const [whole, fraction = ""] = digits.split(".");
    const kept = fraction.replace(/0+$/, "");
    if (kept === "" && whole === "-0") return "0";
    return grouped(whole, thousands) + (kept && mark.text + kept) + (exponent ? `e${exponent}` : "");
  },
};

// Both prefer the shortest exact form if it is short enough: twenty decimals of 0.1 would show its binary error.

function scientific(value: number, decimals: number): string {
  const shortest = value.toExponential();
  return decimalsIn(shortest) <= decimals ? shortest : value.toExponential(decimals);
}

function fixed(value: number, decimals: number): string {
  const shortest = value.toExponential();
  const [digits, exponent] = shortest.split("e");
  const needed = decimalsIn(shortest) - Number(exponent);
  return needed < 0 ? digits.replace(".", "") + "0".repeat(-needed) : value.toFixed(Math.min(needed, decimals));
}

function decimalsIn(text: string): number {
  return /\.(\d+)/.exec(text)?.[1].length ?? 0;
}

function grouped(digits: string, separator: Char | null): string {
  return separator === null ? digits : digits.replace(/\B(?=(\d{3})+$)/g, () => separator.text);
}
