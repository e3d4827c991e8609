// Turns measurements into ratios, verdicts and a Markdown table.

/**
 * One comparison. Both figures are costs, so less is better. A row has at most one target.
 *
 * @typedef {object} Row
 * @property {string} name What was measured.
 * @property {number} ours
 * @property {string} [peer] What it is compared with. Left out, the row is a plain figure.
 * @property {number} [theirs]
 * @property {string} [unit] "ms" if left out.
 * @property {number} [faster] Target: the peer costs at least this many times as much as we do.
 * @property {number} [within] Target: we cost at most this many times as much as the peer.
 * @property {number} [atMost] Target: our figure is at most this.
 */

/** True or false, or undefined for a row that has no target. */
export function meetsTarget({ ours, theirs, faster, within, atMost }) {
  if (faster !== undefined) return theirs / ours >= faster;
  if (within !== undefined) return ours / theirs <= within;
  if (atMost !== undefined) return ours <= atMost;
  return undefined;
}

/** @param {Row[]} rows */
export function formatTable(rows) {
  const header = ["", "gclc", "peer", "", "ratio", "target", ""];
  const body = rows.map(cellsOf);
  const widths = header.map((title, column) => Math.max(3, title.length, ...body.map((cells) => cells[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
}

function cellsOf(row) {
  const { name, ours, peer = "", theirs, unit = "ms" } = row;
  const theirFigure = theirs === undefined ? "" : `${round(theirs)} ${unit}`;
  const verdict = { true: "met", false: "MISSED", undefined: "" }[meetsTarget(row)];
  return [name, `${round(ours)} ${unit}`, peer, theirFigure, describeRatio(row), describeTarget(row), verdict];
}

function describeRatio({ ours, theirs, within, unit = "ms" }) {
  if (theirs === undefined) return "";
  const isTime = ["s", "ms", "µs", "ns"].includes(unit);
  if (within === undefined && isTime && ours <= theirs) return `${round(theirs / ours)}× faster`;
  return `${round(ours / theirs)}× the ${isTime ? "time" : "cost"}`;
}

function describeTarget({ faster, within, atMost, unit = "ms" }) {
  if (faster !== undefined) return `≥ ${faster}× faster`;
  if (within !== undefined) return `≤ ${within}×`;
  if (atMost !== undefined) return `≤ ${atMost} ${unit}`;
  return "";
}

function round(figure) {
  return figure >= 100 ? figure.toFixed(0) : figure.toPrecision(3);
}
