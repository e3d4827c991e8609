import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useTitle } from "../hooks.ts";
import { Link } from "../router.tsx";

/** The steps that lead to a place; `addressAt` gives the address of the place after that many. */
interface Trail {
  readonly root: string;
  readonly names: readonly string[];
  addressAt(steps: number): string;
}

interface HeadingProps {
  title: string;
  trail?: Trail;
  action?: ComponentChildren;
  /** The line below the title. */
  children: ComponentChildren;
}

/** The top of a page. It takes the focus, since the link that led here is gone, or far from the content. */
export function Heading({ title, trail, action, children }: HeadingProps): VNode {
  const h1 = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => h1.current!.focus({ preventScroll: true }), []);
  useTitle(title);
  return (
    <header class="heading">
      {trail && trail.names.length > 0 && <Steps {...trail} />}
      <div class="title">
        <h1 class="grow" ref={h1} tabIndex={-1}>
          {title}
        </h1>
        {action}
      </div>
      <p class="facts faint">{children}</p>
    </header>
  );
}

function Steps({ root, names, addressAt }: Trail): VNode {
  return (
    <nav class="trail" aria-label="Path">
      {[root, ...names].map((name, steps) => (
        <Link key={steps} to={addressAt(steps)} title={name} current={steps === names.length}>
          {name || '""'}
        </Link>
      ))}
    </nav>
  );
}
