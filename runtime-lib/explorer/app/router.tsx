// The address is the state: the page is in its path, and the place on that page in its query.
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { BASE, type PAGES } from "../protocol.ts";

export type Page = (typeof PAGES)[number];
type Parameters = Readonly<Record<string, string | number | readonly string[] | null | undefined>>;

export function addressOf(page: Page, parameters: Parameters = {}): string {
  return withQuery(page === "" ? BASE : `${BASE}${page}/`, new URLSearchParams(), parameters);
}

/** The present address with some parameters changed; null removes one. */
export function withParameters(parameters: Parameters): string {
  return withQuery(location.pathname, new URLSearchParams(location.search), parameters);
}

function withQuery(path: string, query: URLSearchParams, parameters: Parameters): string {
  for (const [name, value] of Object.entries(parameters)) {
    query.delete(name);
    for (const item of [value ?? []].flat()) query.append(name, String(item));
  }
  return query.size === 0 ? path : `${path}?${query}`.replaceAll("%3A", ":");
}

export function navigate(address: string, mode: "push" | "replace" = "push"): void {
  if (address === location.pathname + location.search) return;
  history[mode === "push" ? "pushState" : "replaceState"](null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

export function useAddress(): { page: string; query: URLSearchParams } {
  const [href, setHref] = useState(location.href);
  useLayoutEffect(() => {
    const update = (): void => setHref(location.href);
    addEventListener("popstate", update);
    return () => removeEventListener("popstate", update);
  }, []);
  const { pathname, searchParams } = new URL(href);
  return { page: pathname.slice(BASE.length).replace(/\/$/, ""), query: searchParams };
}

/** The parameter as a number; `undefined` if it is absent or none. */
export function numberIn(query: URLSearchParams, name: string): number | undefined {
  const value = Number(query.get(name) || Number.NaN);
  return Number.isFinite(value) ? value : undefined;
}

/** After Back, scrolls to where the page was left. The browser tries that before the page has its data. */
export function useRestoredScroll(isReady: boolean): void {
  useLayoutEffect(() => {
    if (isReady && history.state) scrollTo(0, history.state.scrollY);
  }, [isReady]);
}

interface LinkProps {
  to: string;
  class?: string;
  title?: string;
  current?: boolean;
  children: ComponentChildren;
}

export function Link({ to, current, children, ...rest }: LinkProps): VNode {
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    history.replaceState({ scrollY }, "");
    navigate(to);
    scrollTo(0, 0);
  }
  return (
    <a href={to} aria-current={current ? "page" : undefined} onClick={follow} {...rest}>
      {children}
    </a>
  );
}
