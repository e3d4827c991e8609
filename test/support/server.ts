// A project's server on a free loopback port.
import { connect } from "node:net";
import { type Outcome, type Running, type ScratchProject, succeeded } from "./project.ts";

type Json = ReturnType<typeof JSON.parse>;

export interface Answer {
  status: number;
  body: Json;
}

export class Served {
  private constructor(
    readonly running: Running,
    /** Ends in a slash. */
    readonly url: string,
    /** Root's. */
    readonly token: string,
  ) {}

  static async start(project: ScratchProject, flags: string[] = [], nodeFlags: string[] = []): Promise<Served> {
    const running = project.start([...nodeFlags, "dist/project.js", "serve", "--port=0", ...flags]);
    const [url] = await running.seen(/http:\/\/[^/]+\//);
    const data = flags.filter((flag) => flag.startsWith("--data="));
    return new Served(running, url, succeeded(await project.bundle(["token", ...data])).stdout.trim());
  }

  /** As root, unless `token` is another's, or null for none. */
  fetch(path: string, init: RequestInit = {}, token: string | null = this.token): Promise<Response> {
    const headers = { ...(token !== null && { authorization: token }), ...init.headers };
    return fetch(this.url + path, { ...init, headers });
  }

  async post(path: string, body: unknown = [], token: string | null = this.token, headers = {}): Promise<Answer> {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const response = await this.fetch(path, { method: "POST", body: text, headers }, token);
    const answer = await response.text();
    return { status: response.status, body: answer === "" ? undefined : JSON.parse(answer) };
  }

  /** Sends bytes as they are, and gives all that comes back until that is complete or the server hangs up. */
  raw(text: string, isComplete: (answer: string) => boolean = () => false): Promise<string> {
    const { hostname, port } = new URL(this.url);
    return new Promise((resolve, reject) => {
      let answer = "";
      const socket = connect(Number(port), hostname, () => socket.write(text));
      socket.on("error", reject).on("data", (chunk) => {
        answer += chunk;
        if (isComplete(answer)) socket.destroy();
      });
      socket.on("close", () => resolve(answer));
    });
  }

  /** The result of a function, as root; a bare name is one of `project`. Throws unless the status is 200. */
  async call(name: string, ...args: unknown[]): Promise<Json> {
    const { status, body } = await this.post(name.includes("::") ? name : `project::${name}`, args);
    if (status !== 200) throw new Error(`${name} gave ${status}: ${JSON.stringify(body)}`);
    return body;
  }

  /** Starts a function of `project` as a task, and gives its id. */
  async spawn(name: string, args: unknown[] = [], token: string = this.token): Promise<number> {
    return (await this.post(`project::${name}`, args, token, { task: "" })).body.task_id;
  }

  /** Waits until one of root's tasks has one of these statuses, and gives its `TaskInfo`. */
  task(id: number, ...statuses: string[]): Promise<Json> {
    return eventually(async () => {
      const info = await this.call("runtime::Task::info", 1, id);
      return statuses.includes(info?.status) && info;
    });
  }

  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<Outcome> {
    this.running.child.kill(signal);
    return this.running.done;
  }
}

/** A server that runs for the tests of the file or the `describe` in which this is called, after `compiled`. */
export function served(project: ScratchProject, flags: string[] = [], nodeFlags: string[] = []): () => Served {
  let server: Served;
  beforeAll(async () => {
    server = await Served.start(project, flags, nodeFlags);
  });
  return () => server;
}

/** Asks until the answer is truthy; the test's own time limit ends a wait that is in vain. */
export async function eventually<T>(ask: () => T | Promise<T>): Promise<T> {
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
}
