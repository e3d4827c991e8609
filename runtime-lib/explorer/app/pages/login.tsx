import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Tabs } from "../components/controls.tsx";
import { Failure } from "../components/states.tsx";
import { useAction, useTitle } from "../hooks.ts";
import { logIn, logInWithToken } from "../server/session.ts";

export function LoginPage({ onDone }: { onDone(): void }): VNode {
  const [method, setMethod] = useState<"Password" | "Token">("Password");
  const attempt = useAction();
  const card = useRef<HTMLFormElement>(null);
  useTitle("Log in");
  useLayoutEffect(() => card.current!.querySelector("input")!.focus(), [method]);

  function submit(event: Event): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const field = (name: string): string => String(form.get(name));
    attempt.run(async () => {
      await (method === "Token" ? logInWithToken(field("token").trim()) : logIn(field("name"), field("password")));
      onDone();
    });
  }

  return (
    <main class="centered">
      <form class="card login" ref={card} onSubmit={submit}>
        <img src="/explorer/icon.svg" alt="" width={40} height={40} />
        <h1>Log in to the Explorer</h1>
        <Tabs options={["Password", "Token"]} value={method} onChange={setMethod} />
        {method === "Password" ? (
          <>
            <label key="name">
              Name
              <input name="name" required autocomplete="username" autocapitalize="none" />
            </label>
            <label key="password">
              Password
              <input name="password" type="password" required autocomplete="current-password" />
            </label>
          </>
        ) : (
          <label key="token">
            Token
            <input name="token" type="password" required autocomplete="off" />
          </label>
        )}
        {attempt.error && <Failure error={attempt.error} />}
        <button type="submit" class="primary" disabled={attempt.isBusy}>
          Log in
        </button>
        <p class="faint">
          In the project's folder, <code>{method === "Token" ? "gclc token" : "gclc user password root"}</code>{" "}
          {method === "Token" ? "prints a token." : "sets a password."}
        </p>
      </form>
    </main>
  );
}
