import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Listing, Path } from "../../../protocol.ts";
import { Pager, SearchBox, Tabs } from "../../components/controls.tsx";
import { Heading } from "../../components/heading.tsx";
import { IconButton } from "../../components/icon.tsx";
import { Empty, Failure, Loading } from "../../components/states.tsx";
import { counted } from "../../format.ts";
import { useLoad } from "../../hooks.ts";
import { addressOf, navigate, numberIn, useRestoredScroll, withParameters } from "../../router.tsx";
import { ask } from "../../server/http.ts";
import type { PageProps } from "../page.ts";
import { Entries } from "./entries.tsx";
import { GeoView } from "./geo-view.tsx";
import { SeriesView } from "./series-view.tsx";

const PAGE_SIZE = 50;
/** With fewer fields than this, a search box is only in the way. */
const FIELDS_TO_SEARCH = 13;

export function GraphPage({ query }: PageProps): VNode {
  const path = query.getAll("at");
  return <Place key={JSON.stringify(path)} path={path} query={query} />;
}

function Place({ path, query }: { path: Path; query: URLSearchParams }): VNode {
  const request = { path, search: query.get("search") ?? "", offset: numberIn(query, "offset"), limit: PAGE_SIZE };
  const { value: listing, error, isLoading, reload } = useLoad((signal) => ask("browse", request, signal), request);
  const refreshes = useRef(0);
  const trail = listing?.trail ?? path;
  useRestoredScroll(listing !== undefined);

  function refresh(): void {
    refreshes.current++;
    reload();
  }

  return (
    <>
      <Heading
        title={path.length === 0 ? "Graph" : trail.at(-1) || '""'}
        trail={{ root: "Graph", names: trail, addressAt: (steps) => addressOf("graph", { at: path.slice(0, steps) }) }}
        action={<IconButton icon="reload" title="Read again" onClick={refresh} />}
      >
        {listing && <Facts listing={listing} />}
      </Heading>
      <section class="card" aria-busy={isLoading}>
        {listing ? (
          <Content
            listing={listing}
            error={error}
            retry={reload}
            path={path}
            query={query}
            version={refreshes.current}
          />
        ) : error ? (
          <Failure error={error} retry={reload} />
        ) : (
          <Loading />
        )}
      </section>
    </>
  );
}

function Facts({ listing: { trail, type, node, scalar, size, isRecord } }: { listing: Listing }): VNode {
  if (trail.length === 0) return <span>Everything that is stored is reached from a module variable.</span>;
  return (
    <>
      <code>{type}</code>
      {scalar === null && <span>{isRecord ? counted(size, "field") : counted(size, "entry", "entries")}</span>}
      {node && <span>node {node}</span>}
    </>
  );
}

interface ContentProps {
  listing: Listing;
  /** Why the listing is not the one that the address asks for. */
  error: Error | undefined;
  retry(): void;
  path: Path;
  query: URLSearchParams;
  version: number;
}

function Content({ listing, error, retry, path, query, version }: ContentProps): VNode {
  const { picture, scalar, size, isRecord } = listing;
  if (error && (scalar !== null || size === 0)) return <Failure error={error} retry={retry} />;
  if (scalar !== null) return <pre class={`scalar value ${scalar.style}`}>{scalar.text}</pre>;
  if (size === 0 && path.length > 0) return <Empty icon="graph" title="Nothing is stored here yet" />;
  if (size === 0) {
    return (
      <Empty icon="graph" title="The program has no module variables">
        Declare one, such as <code>{"var readings: nodeTime<float>;"}</code>, and what it holds is shown here.
      </Empty>
    );
  }

  const views = [...(picture === null ? [] : [picture.kind === "map" ? "map" : "chart"]), "grid"];
  const opensAsPicture = picture?.kind === "map" || listing.keyType === "time";
  const view = views.find((each) => each === query.get("view")) ?? (opensAsPicture ? views[0] : "grid");
  const tabs = picture && (
    <Tabs options={views} value={view} onChange={(to) => navigate(withParameters({ view: to }))} />
  );
  if (picture?.kind === "map" && view === "map")
    return <GeoView tabs={tabs} path={path} query={query} version={version} />;
  if (picture?.kind === "chart" && view === "chart")
    return <SeriesView tabs={tabs} picture={picture} path={path} query={query} version={version} />;

  const search = (text: string): void => navigate(withParameters({ search: text || null, offset: null }), "replace");
  return (
    <>
      {(!isRecord || size >= FIELDS_TO_SEARCH) && (
        <div class="toolbar">
          {tabs}
          <SearchBox value={query.get("search") ?? ""} hint={searchHint(listing)} onSearch={search} />
          {!error && (
            <Pager
              offset={listing.offset}
              pageSize={PAGE_SIZE}
              total={listing.matches}
              onMove={(to) => navigate(withParameters({ offset: to || null }))}
            />
          )}
        </div>
      )}
      {error ? (
        <Failure error={error} retry={retry} />
      ) : listing.matches === 0 ? (
        <Empty icon="search" title="No key matches" />
      ) : (
        <Entries listing={listing} path={path} />
      )}
    </>
  );
}

function searchHint({ search, keyType }: Listing): string {
  if (search === "contains") return "Keys that contain…";
  if (search === "prefix") return "Keys that start with…";
  if (search === "position") return "From a position…";
  if (keyType === "time") return "From a time, as 2025-03-01T09:30Z";
  return keyType === "geo" ? "From a place, as lat, lng" : "From a key…";
}
