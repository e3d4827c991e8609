// What stands where the data would: it is on its way, there is none, or it could not be had.
import type { ComponentChildren, VNode } from "preact";
import { sentence } from "../format.ts";
import type { Loaded } from "../hooks.ts";
import { ServerError } from "../server/http.ts";
import { Icon, type IconName } from "./icon.tsx";

export function Loading(): VNode {
  return <div class="loading" role="status" aria-label="Loading" />;
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error; retry?(): void }): VNode {
  const { frames, status } = error instanceof ServerError ? error : { frames: [], status: 0 };
  return (
    <div class="failure" role="alert">
      <Icon name="alert" />
      <div>
        {/* What a program threw is shown to the letter. */}
        <p>{status === 500 ? error.message : withCode(sentence(error.message))}</p>
        {frames.length > 0 && <pre class="stack">{frames.map((frame) => `at ${frame}`).join("\n")}</pre>}
      </div>
      {retry && status !== 400 && (
        <button type="button" onClick={status === 401 ? () => location.reload() : retry}>
          {status === 401 ? "Log in" : "Try again"}
        </button>
      )}
    </div>
  );
}

/** Sets what is between backticks as code. */
export function withCode(text: string): ComponentChildren {
  return text.split(/`([^`]*)`/).map((part, i) => (i % 2 === 0 ? part : <code key={i}>{part}</code>));
}

export function Awaited<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children(value: T): ComponentChildren;
}): ComponentChildren {
  if (loaded.error) return <Failure error={loaded.error} retry={loaded.reload} />;
  return loaded.value === undefined ? <Loading /> : children(loaded.value);
}
