// `serve`: starts the engine, runs `main`, listens, and stops on a signal.
import { Endpoints } from "../api/endpoints.ts";
import { EmbeddedGraph } from "../graph/embedded.ts";
import { bufferOutput, writeOutput } from "../host/output.ts";
import { $module as runtimeLibrary } from "../libraries/runtime.gen.ts";
import { ROOT } from "../security/accounts.ts";
import type { SecurityStore } from "../security/store.ts";
import type { ServerOptions } from "../server/options.ts";
import { HttpServer } from "../server/server.ts";
import { Engine, type Listener, LONGEST_TIMER_MS } from "../tasks/engine.ts";
import { requestThreads } from "../tasks/entry.ts";
import { Stopped } from "../tasks/failure.ts";
import type { Lane } from "../tasks/pool/lane.ts";
import { graphRefusal, Pool } from "../tasks/pool/pool.ts";
import { Stopper } from "../tasks/stopper.ts";
import type { Program } from "../types/program.ts";
import type { Invocation } from "./commands.ts";
import { actingUser, hostOptions } from "./engine.ts";
import { describeFailure, logTaskFailure, report } from "./failure.ts";
import { offerBackups } from "./live-backup.ts";
import type { Options } from "./options.ts";
import { callFunction, initialize } from "./routines.ts";
import { UsageError } from "./usage.ts";

const LOGGER: Listener = {
  taskFailed: logTaskFailure,
  droppedWrites: (name) => log("warn", `the writes of \`${name}\` were dropped; give it @write to keep them`),
};

export async function serve({ program, options, operands }: Invocation): Promise<number> {
  if (operands.length > 0) throw new UsageError(`\`serve\` takes only options, not \`${operands[0]}\``);
  bufferOutput(false);
  program.include(runtimeLibrary);
  const endpoints = new Endpoints(program);
  const signalled = stopSignal();
  const { engine, requests } = await startEngine(program, options);
  const mainStopper = new Stopper();
  let main: Promise<void> | undefined;
  let server: HttpServer | undefined;
  let endBackups: (() => void) | undefined;
  try {
    const userId = actingUser(engine.security, options);
    // The key is made now, so that a folder that cannot be written fails the start and not a login.
    void engine.security.tokens;
    if (program.usesGraph) endBackups = offerBackups(engine);
    main = runMain(engine, requests, userId, mainStopper);
    const wasSignalled = await Promise.race([main, signalled.then(() => true), patience(options.timeout)]);
    if (!wasSignalled) {
      server = await HttpServer.listen(engine, endpoints, serverOptions(options, options.user === "" ? null : userId));
      announce(server, engine.security, options);
      engine.startSchedules();
      await signalled;
    }
    log("info", "stopping");
  } finally {
    mainStopper.stop(new Stopped("cancelled", "the server is stopping"));
    engine.stopBackgroundWork();
    await Promise.all([main, server?.close()]);
    endBackups?.();
    await engine.close();
  }
  return 0;
}

async function startEngine(program: Program, options: Options): Promise<{ engine: Engine; requests: Lane }> {
  const graph = await (program.usesGraph
    ? EmbeddedGraph.open(program, options)
    : EmbeddedGraph.onDemand(program, options));
  const refusal = await graphRefusal(graph);
  const poolOptions = { ...hostOptions(options), foreground: requestThreads(options.workers), buffersOutput: false };
  let requests!: Lane;
  const engine = new Engine(graph, LOGGER, (_, services) => {
    const pool = new Pool(graph, refusal, poolOptions, services);
    requests = pool.foreground;
    return pool;
  });
  requests.warmUp(2);
  return { engine, requests };
}

/** `main` may run for ever, so it gets a thread on top of those for requests. */
async function runMain(engine: Engine, lane: Lane, userId: number, stopper: Stopper): Promise<void> {
  const { program } = engine.graph;
  const main = program.modules[0].functions.find(({ name }) => name === "main");
  const common = { actor: { userId }, stopper, name: main?.qualifiedName ?? program.modules[0].name };
  lane.widen(1);
  try {
    // Otherwise the first read of each variable would write, and two readers could conflict.
    await engine.perform({ ...common, routine: initialize, input: null });
    if (main)
      await engine.perform({ ...common, routine: callFunction, input: { name: main.qualifiedName, texts: [] } });
  } catch (thrown) {
    if (thrown !== stopper.reason) report("error", describeFailure(thrown), common.name.replace("::", "."));
  }
  lane.widen(-1);
}

function announce(server: HttpServer, security: SecurityStore, { user, validity }: Options): void {
  let lines = `serving on ${server.url}\n`;
  const root = security.directory.user(ROOT);
  if (root !== undefined && !security.directory.state.welcomed) {
    security.update((state) => ({ ...state, welcomed: true }));
    lines += `log in as root, with a link that is shown only once: ${server.frontPage}?authorization=${security.tokens.issue(root, validity)}\n`;
  }
  writeOutput(lines);
  if (user !== "")
    log("warn", `impersonating the user \`${user}\`: anyone who reaches the server has that user's rights`);
}

function serverOptions(options: Options, userId: number | null): ServerOptions {
  const { host, port, webroot, origins, timeout, validity } = options;
  return {
    host,
    port,
    webroot,
    origins,
    userId,
    timeoutMs: timeout,
    validityMs: validity,
    maxBody: options["max-body"],
    maxUpload: options["max-upload"],
  };
}

/** The same signal a second time ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.once(signal, () => resolve());
  });
}

/** Never resolves for a timeout of 0. */
function patience(timeoutMs: number): Promise<void> {
  return new Promise((resolve) => {
    if (timeoutMs > 0) setTimeout(resolve, Math.min(timeoutMs, LONGEST_TIMER_MS)).unref();
  });
}

function log(level: "warn" | "info", message: string): void {
  report(level, message, "server");
}
