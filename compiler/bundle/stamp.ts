// What a build was made from, so that `gclc run` can tell that nothing has changed without loading the compiler.
import type { ProjectFiles } from "../project/files.ts";

/** Each question that the build asked of the project's files, and the answer. Loading a hash function costs more. */
export type Question = readonly [keyof ProjectFiles, string, string];

export interface Stamp {
  /** The compiler and its options. */
  readonly setup: string;
  readonly questions: readonly Question[];
}

/** The same files, which add all that they are asked to `questions`. */
export function recording(files: ProjectFiles, questions: Question[]): ProjectFiles {
  function record<Answer>(method: keyof ProjectFiles, path: string, answer: Answer): Answer {
    questions.push([method, path, asText(answer)]);
    return answer;
  }
  return {
    read: (file) => record("read", file, files.read(file)),
    list: (folder) => record("list", folder, files.list(folder)),
  };
}

/** Whether a build now would get the same answers. */
export function answersAreUnchanged({ questions }: Stamp, files: ProjectFiles): boolean {
  return questions.every(([method, path, answer]) => asText(files[method](path)) === answer);
}

function asText(answer: unknown): string {
  return JSON.stringify(answer ?? null);
}
