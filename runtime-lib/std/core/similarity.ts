// How alike two texts are, each given as its code points.

export function levenshtein(a: readonly number[], b: readonly number[]): number {
  // One row of the table is enough: `row[j]` is the distance from what is done of `a` to the first `j` of `b`.
  const row = Uint32Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 0; j < b.length; j++) {
      const substituted = diagonal + (a[i] === b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = Math.min(substituted, diagonal + 1, row[j] + 1);
    }
  }
  return row[b.length];
}

export function jaro(a: readonly number[], b: readonly number[]): number {
  if (a.length === 0 && b.length === 0) return 1;
  const reach = Math.max((Math.max(a.length, b.length) >> 1) - 1, 0);
  const taken = new Uint8Array(b.length);
  const matchedInA = a.filter((code, i) => {
    const last = Math.min(i + reach, b.length - 1);
    for (let j = Math.max(i - reach, 0); j <= last; j++) {
      if (taken[j] || b[j] !== code) continue;
      taken[j] = 1;
      return true;
    }
    return false;
  });
  const matches = matchedInA.length;
  if (matches === 0) return 0;
  const outOfOrder = b.filter((_, j) => taken[j]).filter((code, k) => code !== matchedInA[k]).length;
  return (matches / a.length + matches / b.length + (matches - (outOfOrder >> 1)) / matches) / 3;
}

export function jaroWinkler(a: readonly number[], b: readonly number[]): number {
  const similarity = jaro(a, b);
  if (similarity <= 0.7) return similarity;
  let prefix = 0;
  while (prefix < Math.min(4, a.length) && a[prefix] === b[prefix]) prefix++;
  return similarity + 0.1 * prefix * (1 - similarity);
}
