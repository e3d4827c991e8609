// `await`, on the thread that calls it. That thread works through the jobs itself, while idle threads take what they
// can. It then waits only for jobs that are already running, so no nesting can deadlock.
import { call } from "../dynamic/calls.ts";
import { flushFiles } from "../files/output.ts";
import { enterGraph, isInTransaction } from "../graph/current.ts";
import { forkTransaction, mergeJobs } from "../graph/jobs/fork.ts";
import type { MergeStrategy } from "../graph/jobs/merge.ts";
import { runJob } from "../graph/transaction.ts";
import type { View, Work } from "../graph/view.ts";
import { flushOutput } from "../host/output.ts";
import { duringVisit } from "../security/visit.ts";
import type { Snapshot } from "../store/disk/snapshot.ts";
import type { GclFunction } from "../types/signature.ts";
import type { GclArray } from "../values/array.ts";
import { caught, GclError } from "../values/error.ts";
import { toAny } from "../values/float.ts";
import { type Actor, addEffects, type Effects, Entry, type Host, noEffects, runningEntry } from "./entry.ts";
import { type Failure, packFailure, unpackFailure } from "./failure.ts";
import { functionName, functionNamed } from "./functions.ts";
import { type Parcel, pack, unpack } from "./parcel.ts";

export interface JobCall {
  readonly functionName: string;
  readonly args: Parcel;
}

/** What all jobs of one `await` start from. */
export interface JobContext {
  /** Null where there is no graph. */
  readonly fork: Snapshot | null;
  readonly actor: Actor;
  readonly inherited: Entry["inherited"];
}

export interface JobBatch {
  readonly id: number;
  readonly context: JobContext;
  readonly calls: readonly JobCall[];
  /** Shared: the index of the first job that no thread has taken. */
  readonly next: Int32Array;
}

export type JobOutcome =
  { readonly result: Parcel; readonly work: Work | null; readonly effects: Effects } | { readonly failure: Failure };

export interface JobResults {
  /** For each job its result, or its error. */
  readonly results: readonly unknown[];
  /** What `await` is to throw. */
  readonly error: GclError | undefined;
}

const SMALLEST_CACHE = 4 << 20;

/** For each view, the one for the jobs that its thread runs while it waits. */
const siblings = new WeakMap<View, View>();
let batches = 0;

export function jobCall(callee: GclFunction, args: GclArray | null): JobCall {
  return { functionName: functionName(callee), args: pack(args) };
}

/** Calls a function with the arguments that were packed as an array. Nullable ones at the end may be left out. */
export function callPacked({ functionName, args }: JobCall): unknown {
  const { value, parameters } = functionNamed(functionName);
  const array = unpack(args) as GclArray | null;
  const given = array?.elements.map((element) => toAny(element, array.$type.args[0])) ?? [];
  const missing = parameters.slice(given.length);
  return call(value, missing.every(({ type }) => type.nullable) ? [...given, ...missing.map(() => null)] : given);
}

/** The index of a job that is now this thread's to run, if one is left. */
export function takeJob({ next, calls }: JobBatch): number | undefined {
  const index = Atomics.add(next, 0, 1);
  return index < calls.length ? index : undefined;
}

export function awaitJobs(calls: readonly JobCall[], strategy: MergeStrategy): JobResults {
  if (calls.length === 0) return { results: [], error: undefined };
  const entry = runningEntry();
  const fork = isInTransaction() && entry?.host.hasGraph ? forkTransaction() : null;
  const context = { fork, actor: entry?.actor ?? { userId: 1 }, inherited: entry?.edits ?? noEffects() };
  const outcomes = runBatch(entry?.host, {
    id: ++batches,
    context,
    calls,
    next: new Int32Array(new SharedArrayBuffer(4)),
  });

  // An abort, such as a failing disk, is the end of the parent too.
  const errors = outcomes.map((outcome) => ("failure" in outcome ? caught(unpackFailure(outcome.failure)) : undefined));
  const succeeded = outcomes.filter((outcome) => "result" in outcome);
  const conflict =
    fork === null
      ? undefined
      : merge(
          fork,
          succeeded.map(({ work }) => work!),
          strategy,
        );
  const error = conflict ?? errors.find((each) => each !== undefined);
  if (entry !== undefined) {
    entry.effects.hadFailedJob ||= error !== undefined;
    for (const { effects } of conflict ? [] : succeeded) addEffects(entry.effects, effects);
  }
  const results = outcomes.map((outcome, i) => conflict ?? ("result" in outcome ? unpack(outcome.result) : errors[i]));
  return { results, error };
}

/** Runs one job. `view` is null where there is no graph. It never throws. */
export function performJob(
  host: Host | undefined,
  view: View | null,
  context: JobContext,
  body: () => unknown,
): JobOutcome {
  const entry = host && new Entry(host, context.actor, context.inherited);
  const packed = (): Parcel => duringVisit(undefined, () => pack(entry ? entry.run(body) : body()));
  try {
    const { value, work } = view === null ? { value: packed(), work: null } : runJob(view, context.fork!, packed);
    return { result: value, work, effects: entry?.effects ?? noEffects() };
  } catch (thrown) {
    return { failure: packFailure(thrown) };
  }
}

function runBatch(host: Host | undefined, batch: JobBatch): JobOutcome[] {
  const { context, calls } = batch;
  const view = context.fork && siblingOf(enterGraph());
  const helpers = host?.hasHelpers && calls.length > 1 ? host : undefined;
  const outcomes: JobOutcome[] = new Array(calls.length);
  let index = takeJob(batch);
  if (helpers !== undefined) {
    flushFiles();
    flushOutput();
    helpers.ask("offerJobs", batch);
  }
  for (; index !== undefined; index = takeJob(batch)) {
    const job = calls[index];
    outcomes[index] = performJob(host, view, context, () => callPacked(job));
  }
  for (const [taken, outcome] of helpers?.ask("collectJobs", batch.id) ?? []) outcomes[taken] = outcome;
  return outcomes;
}

function siblingOf(view: View): View {
  const sibling = siblings.get(view) ?? view.sibling(Math.max(view.table.cache.budget / 2, SMALLEST_CACHE));
  siblings.set(view, sibling);
  return sibling;
}

/** Gives the conflict, if that is why nothing was taken in. */
function merge(fork: Snapshot, works: readonly Work[], strategy: MergeStrategy): GclError | undefined {
  try {
    mergeJobs(fork, works, strategy);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof GclError) return thrown;
    throw thrown;
  }
}
