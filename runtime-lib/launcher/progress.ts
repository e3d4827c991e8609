// One line on a terminal that shows how far a long operation has come.
import { writeError } from "../host/output.ts";
import { type Progress, SILENT } from "../store/admin/reading.ts";

const STANDARD_ERROR = 2;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/** Shows nothing unless standard error is a terminal, and leaves nothing behind. */
export async function withProgress<T>(work: (progress: Progress) => Promise<T>): Promise<T> {
  if (!process.getBuiltinModule("node:tty").isatty(STANDARD_ERROR)) return work(SILENT);
  let shown = { step: "", at: 0 };
  try {
    return await work((step, done, total) => {
      if (step === shown.step && Date.now() - shown.at < REDRAW_MS) return;
      shown = { step, at: Date.now() };
      const amount = total > 0 ? `${Math.min(Math.floor((100 * done) / total), 99)}%` : done || "";
      writeError(`${ERASE_LINE}${step}… ${amount}`);
    });
  } finally {
    if (shown.step !== "") writeError(ERASE_LINE);
  }
}
