/** The bytes in a size such as `256M` or `2G`, where a bare number is megabytes; `undefined` for any other text. */
export function readBytes(text: string): number | undefined {
  const [, amount, unit = "M"] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(?:I?B)?)?$/.exec(text.toUpperCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (1 + "KMGT".indexOf(unit)));
  return Number.isSafeInteger(bytes) && bytes > 0 ? bytes : undefined;
}
