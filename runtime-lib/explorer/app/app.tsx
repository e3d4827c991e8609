import type { VNode } from "preact";
import { Icon, type IconName } from "./components/icon.tsx";
import { Empty, Failure, Loading } from "./components/states.tsx";
import { useAction, useLoad } from "./hooks.ts";
import { FilesPage } from "./pages/files.tsx";
import { FunctionsPage } from "./pages/functions/page.tsx";
import { GraphPage } from "./pages/graph/page.tsx";
import { HomePage } from "./pages/home.tsx";
import { LoginPage } from "./pages/login.tsx";
import type { PageProps } from "./pages/page.ts";
import { TasksPage } from "./pages/tasks/page.tsx";
import { addressOf, Link, navigate, type Page, useAddress } from "./router.tsx";
import { currentSession, logOut, type Session } from "./server/session.ts";

interface Section {
  readonly page: Page;
  readonly title: string;
  readonly icon: IconName;
  /** What the server will ask for. Checking it here only spares the user an error. */
  readonly permission: string;
  readonly Content: (props: PageProps) => VNode;
}

const SECTIONS: readonly Section[] = [
  { page: "", title: "Home", icon: "home", permission: "debug", Content: HomePage },
  { page: "graph", title: "Graph", icon: "graph", permission: "debug", Content: GraphPage },
  { page: "functions", title: "Functions", icon: "function", permission: "debug", Content: FunctionsPage },
  { page: "tasks", title: "Tasks", icon: "clock", permission: "api", Content: TasksPage },
  { page: "files", title: "Files", icon: "folder", permission: "files", Content: FilesPage },
];

export function App(): VNode {
  const { page, query } = useAddress();
  // Asked again on each page, since a login may have expired.
  const { value: session, error, reload } = useLoad(currentSession, page);
  const section = SECTIONS.find((each) => each.page === page);

  if (session === undefined)
    return <div class="centered">{error ? <Failure error={error} retry={reload} /> : <Loading />}</div>;
  const isAllowed = section === undefined || session.permissions.includes(section.permission);
  if (page === "login") return <LoginPage onDone={() => navigate(addressOf(""), "replace")} />;
  if (session.id === 0 && !isAllowed) return <LoginPage onDone={reload} />;

  return (
    <div class="shell">
      <Sidebar session={session} page={page} onLogout={reload} />
      <main>
        {section === undefined ? (
          <Empty icon="search" title="There is no such page" />
        ) : isAllowed ? (
          <section.Content session={session} query={query} />
        ) : (
          <Empty icon="lock" title="No access">
            This page needs the <code>{section.permission}</code> permission, which {session.name} does not have.
          </Empty>
        )}
      </main>
    </div>
  );
}

function Sidebar({ session, page, onLogout }: { session: Session; page: string; onLogout(): void }): VNode {
  const leaving = useAction();
  return (
    <header class="sidebar">
      <Link class="brand" to={addressOf("")}>
        <img src="/explorer/icon.svg" alt="" width={26} height={26} />
        Explorer
      </Link>
      <nav aria-label="Pages">
        {SECTIONS.map((section) => (
          <Link key={section.page} to={addressOf(section.page)} current={section.page === page}>
            <Icon name={section.icon} />
            {section.title}
          </Link>
        ))}
      </nav>
      {session.id === 0 ? (
        <Link class="account" to={addressOf("login")}>
          Log in
        </Link>
      ) : (
        <div class="account">
          <div>
            <strong>{session.name}</strong>
            <small role="status">{leaving.error ? "still logged in" : session.role}</small>
          </div>
          <button type="button" class="quiet" title="Log out" onClick={() => leaving.run(logOut).then(onLogout)}>
            <Icon name="leave" />
          </button>
        </div>
      )}
    </header>
  );
}
