import type { VNode } from "preact";
import type { Task } from "../../server/tasks.ts";

const TONES: Readonly<Record<string, string>> = {
  running: "busy",
  await: "busy",
  ended: "good",
  ended_with_errors: "doubtful",
  error: "bad",
};

export function Status({ task: { status } }: { task: Task }): VNode {
  return <span class={`badge ${TONES[status] ?? ""}`}>{status.replaceAll("_", " ")}</span>;
}

export function Progress({ task: { progress, isActive } }: { task: Task }): VNode | null {
  if (!isActive) return null;
  if (!progress) return <progress aria-label="Progress" />;
  return (
    <span class="with-icon">
      <progress aria-label="Progress" value={progress} />
      {Math.floor(progress * 100)}%
    </span>
  );
}
