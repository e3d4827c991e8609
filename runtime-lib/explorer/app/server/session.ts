import { runtime, ServerError, send } from "./http.ts";
import { isObject } from "./json.ts";

export interface Session {
  /** 0 for someone who has not logged in. */
  readonly id: number;
  readonly name: string;
  readonly role: string;
  readonly permissions: readonly string[];
}

export async function currentSession(): Promise<Session> {
  const [user, permissions] = await Promise.all([runtime("User::me"), runtime("User::permissions")]);
  const { id = 0, name = "", role = "" } = isObject(user) ? user : {};
  return { id: Number(id), name: String(name), role: String(role ?? ""), permissions: permissions as string[] };
}

export async function logIn(name: string, password: string): Promise<void> {
  await runtime("Identity::login", name, password);
}

/** A GET with a valid token sets the cookie. */
export async function logInWithToken(token: string): Promise<void> {
  await send(`/explorer/?authorization=${encodeURIComponent(token)}`);
  if ((await currentSession()).id === 0) throw new ServerError(401, "this token is not valid, or has expired");
}

export async function logOut(): Promise<void> {
  await runtime("User::logout");
}
