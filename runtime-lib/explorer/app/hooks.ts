import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

export interface Loaded<T> {
  /** The last answer. It stays while the next one loads, and if that fails. */
  readonly value?: T;
  readonly error?: Error;
  readonly isLoading: boolean;
  reload(): void;
}

/** Loads again whenever `inputs` differ as JSON, and `everyMs` after each answer while the page can be seen. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown, everyMs?: number): Loaded<T> {
  const [state, setState] = useState<{ value?: T; error?: Error; key?: string }>({});
  const [round, setRound] = useState(0);
  const key = JSON.stringify([inputs, round]);

  useEffect(() => {
    const controller = new AbortController();
    let timer: number | undefined;
    async function attempt(): Promise<void> {
      const outcome = await load(controller.signal).then(
        (value) => ({ value, error: undefined }),
        (error: Error) => ({ error }),
      );
      if (controller.signal.aborted) return;
      setState((last) => ({ ...last, ...outcome, key }));
      schedule();
    }
    function schedule(): void {
      if (everyMs !== undefined) timer = setTimeout(() => (document.hidden ? schedule() : attempt()), everyMs);
    }
    attempt();
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [key, everyMs]);

  const isLoading = state.key !== key;
  return {
    value: state.value,
    error: isLoading ? undefined : state.error,
    isLoading,
    reload: () => setRound((n) => n + 1),
  };
}

interface Action {
  readonly isBusy: boolean;
  readonly error?: Error;
  run(work: () => Promise<unknown>): Promise<void>;
}

/** The state of something that a button starts. */
export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: Error }>({ isBusy: false });
  async function run(work: () => Promise<unknown>): Promise<void> {
    setState({ isBusy: true });
    try {
      await work();
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error: error as Error });
    }
  }
  return { ...state, run };
}

/** Runs the last of the things that it is given, once none has come for `ms`. */
export function useDebounce(ms: number): (action: () => void) => void {
  const timer = useRef<number | undefined>(undefined);
  useLayoutEffect(() => () => clearTimeout(timer.current), []);
  return (action) => {
    clearTimeout(timer.current);
    timer.current = setTimeout(action, ms);
  };
}

/** Names the tab, and so its entry in the browser's history. */
export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Explorer`;
    return () => {
      document.title = "Explorer";
    };
  }, [title]);
}

export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Reads the theme's colours for a canvas, which cannot follow the style sheet. It changes when the theme does. */
export function usePalette(): (name: string) => string {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const dark = matchMedia("(prefers-color-scheme: dark)");
    const count = (): void => setChanges((n) => n + 1);
    dark.addEventListener("change", count);
    return () => dark.removeEventListener("change", count);
  }, []);
  return useMemo(() => (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`), [changes]);
}
