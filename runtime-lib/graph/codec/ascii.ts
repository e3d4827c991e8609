// Short strings repeat: units, names, states. Finding one again is faster than making it, and shares its memory.

const LONGEST_SHARED = 16;
const SLOTS = 1024;

const recent: string[] = new Array(SLOTS).fill("");

export function asciiText(bytes: Buffer, start: number, end: number): string {
  if (end - start > LONGEST_SHARED) return bytes.toString("latin1", start, end);
  let hash = 0;
  for (let i = start; i < end; i++) hash = (hash * 31 + bytes[i]) & (SLOTS - 1);
  if (!spells(recent[hash], bytes, start, end)) recent[hash] = bytes.toString("latin1", start, end);
  return recent[hash];
}

function spells(text: string, bytes: Buffer, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  for (let i = start; i < end; i++) {
    if (text.charCodeAt(i - start) !== bytes[i]) return false;
  }
  return true;
}
