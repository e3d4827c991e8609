/**
 * The GCL name behind a JavaScript one. The compiler appends a `$` to a name that JavaScript treats specially, and to
 * any that already has one at either end.
 */
export function gclName(property: string): string {
  return property.endsWith("$") ? property.slice(0, -1) : property;
}

/** How dialect 6, which has no quoted names, spells a time zone: `Etc_GMTx5` for `Etc/GMT+5`. */
export function plainSpelling(name: string): string {
  return name.replace(/[/-]/g, "_").replaceAll("+", "x");
}
