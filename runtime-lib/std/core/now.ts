/** The system's time, in milliseconds, at which `performance.now()` was 0. */
let origin: number | undefined;

/** The system's clock has only milliseconds, and the fine one drifts from it and stops in a suspended machine. */
export function nowInMicroseconds(): number {
  const elapsed = performance.now();
  const coarse = Date.now();
  origin ??= performance.timeOrigin;
  // A pause between the two readings looks like drift, so drift is measured again before it is believed.
  if (Math.abs(origin + elapsed - coarse) > 10 && Math.abs(origin + performance.now() - Date.now()) > 10) {
    origin = Date.now() - performance.now();
  }
  return Math.floor((origin + elapsed) * 1000);
}
