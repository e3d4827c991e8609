import type { MergeStrategy as Strategy } from "../../graph/jobs/merge.ts";
import { awaitJobs, jobCall } from "../../tasks/jobs.ts";
import type { GclArray } from "../../values/array.ts";
import { asA } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { edit, replace } from "../../values/ownership.ts";
import { JobBase, type MergeStrategy } from "./job.gen.ts";

export class Job<T = unknown> extends JobBase<T> {
  result(): unknown {
    if (!this.awaited) throw fault("this job has no result yet: pass it to `await` first");
    return this.outcome;
  }
}

export function await$(jobs: GclArray<Job>, strategy: MergeStrategy | null = null): void {
  const all = jobs.elements.map((job, index) => asA(job, Job) ?? isNull(`jobs[${index}]`));
  const calls = all.map((job) => jobCall(job.function ?? isNull("job.function"), job.arguments));
  const { results, error } = awaitJobs(calls, (strategy?.name ?? "strict") as Strategy);
  for (const [index, job] of all.entries()) {
    job.outcome = replace(job, results[index], job.outcome);
    job.awaited = edit(job, true);
  }
  if (error !== undefined) throw error;
}
