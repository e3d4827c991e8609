import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { count } from "../format.ts";
import { useDebounce } from "../hooks.ts";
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

interface SearchBoxProps {
  value: string;
  hint: string;
  onSearch(text: string): void;
}

/** Reports once the typing pauses. */
export function SearchBox({ value, hint, onSearch }: SearchBoxProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const reported = useRef("");
  const later = useDebounce(150);
  // What was reported comes back as `value`, maybe after more was typed. Any other value is from a link, or from Back.
  useLayoutEffect(() => {
    if (value !== reported.current) input.current!.value = reported.current = value;
  }, [value]);

  function report(): void {
    reported.current = input.current!.value;
    onSearch(reported.current);
  }

  return (
    <label class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        aria-label="Search"
        placeholder={hint}
        spellcheck={false}
        onInput={() => later(report)}
      />
    </label>
  );
}
