import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FunctionInfo } from "../../../protocol.ts";
import { SearchBox } from "../../components/controls.tsx";
import { Heading } from "../../components/heading.tsx";
import { Awaited, Empty } from "../../components/states.tsx";
import { useLoad } from "../../hooks.ts";
import { addressOf, Link } from "../../router.tsx";
import { ask } from "../../server/http.ts";
import type { PageProps } from "../page.ts";
import { Caller } from "./caller.tsx";

export function FunctionsPage({ session, query }: PageProps): VNode {
  const loaded = useLoad((signal) => ask("functions", {}, signal), null);

  function content(functions: readonly FunctionInfo[]): VNode {
    if (functions.length === 0) {
      return (
        <section class="card">
          <Empty icon="function" title="No function is exposed">
            Put <code>@expose</code> before a function to call it from here.
          </Empty>
        </section>
      );
    }
    const wanted = query.get("name") ?? functions[0].name;
    const chosen = functions.find(({ name }) => name === wanted);
    return (
      <div class="split">
        <Index functions={functions} chosen={wanted} />
        {chosen ? (
          <Caller key={wanted} info={chosen} session={session} />
        ) : (
          <Empty icon="search" title={`${wanted} is not exposed`} />
        )}
      </div>
    );
  }

  return (
    <>
      <Heading title="Functions">
        A call from here is a real one: what it writes is committed as for any client.
      </Heading>
      <Awaited loaded={loaded}>{content}</Awaited>
    </>
  );
}

function Index({ functions, chosen }: { functions: readonly FunctionInfo[]; chosen: string }): VNode {
  const [search, setSearch] = useState("");
  const shown = functions.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return (
    <div class="card index">
      <div class="toolbar">
        <SearchBox value={search} hint="Find a function" onSearch={setSearch} />
      </div>
      <nav aria-label="Functions">
        {shown.map(({ name }) => (
          <Link key={name} to={addressOf("functions", { name })} title={name} current={name === chosen}>
            <span class="faint">{name.slice(0, name.indexOf("::") + 2)}</span>
            {name.slice(name.indexOf("::") + 2)}
          </Link>
        ))}
        {shown.length === 0 && <p class="faint">None matches.</p>}
      </nav>
    </div>
  );
}
