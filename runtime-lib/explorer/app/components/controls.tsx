import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { count } from "../format.ts";
import { Icon, IconButton } from "./icon.tsx";

interface PagerProps {
  offset: number;
  pageSize: number;
  total: number;
  onMove(offset: number): void;
}

export function Pager({ offset, pageSize, total, onMove }: PagerProps): VNode | null {
  if (total <= pageSize && offset === 0) return null;
  const end = Math.min(offset + pageSize, total);
  const lastPage = Math.floor((total - 1) / pageSize) * pageSize;
  return (
    <div class="pager">
      <span>
        {count(offset + 1)}–{count(end)} of {count(total)}
      </span>
      <IconButton icon="first" title="First page" disabled={offset === 0} onClick={() => onMove(0)} />
      <IconButton
        icon="left"
        title="Previous page"
        disabled={offset === 0}
        onClick={() => onMove(Math.max(offset - pageSize, 0))}
      />
      <IconButton icon="right" title="Next page" disabled={end === total} onClick={() => onMove(end)} />
      <IconButton icon="last" title="Last page" disabled={end === total} onClick={() => onMove(lastPage)} />
    </div>
  );
}

export function Tabs<T extends string>(props: {
  options: readonly T[];
  value: T;
  onChange(value: NoInfer<T>): void;
}): VNode {
  return (
    <div class="tabs">
      {props.options.map((option) => (
        <button key={option} type="button" aria-pressed={option === props.value} onClick={() => props.onChange(option)}>
          {option}
        </button>
      ))}
    </div>
  );
}

/** `value` may lag behind what is typed, so it is not written back while the box has the focus. */
export function SearchBox({
  value,
  hint,
  onSearch,
}: {
  value: string;
  hint: string;
  onSearch(text: string): void;
}): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (document.activeElement !== input.current) input.current!.value = value;
  }, [value]);
  useLayoutEffect(() => {
    // Back and Forward overrule what is typed. The router's own events are not trusted ones.
    const leave = (event: Event): unknown => event.isTrusted && input.current!.blur();
    addEventListener("popstate", leave);
    return () => removeEventListener("popstate", leave);
  }, []);
  return (
    <label class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label="Search"
        placeholder={hint}
        spellcheck={false}
        onInput={(event) => onSearch(event.currentTarget.value)}
      />
    </label>
  );
}
