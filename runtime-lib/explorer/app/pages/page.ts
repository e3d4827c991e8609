import type { Session } from "../server/session.ts";

export interface PageProps {
  readonly session: Session;
  readonly query: URLSearchParams;
}
