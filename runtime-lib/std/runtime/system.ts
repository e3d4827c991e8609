import * as core from "../../declared/core.gen.ts";
import { flushFiles } from "../../files/output.ts";
import { flushOutput } from "../../host/output.ts";
import { settings } from "../../host/settings.ts";
import { runningEntry } from "../../tasks/entry.ts";
import { askBridge } from "../../tasks/local.ts";
import { builtin } from "../../types/builtin.ts";
import { GclArray } from "../../values/array.ts";
import { asString } from "../../values/cast.ts";
import { fault, isNull } from "../../values/error.ts";
import { Tuple } from "../../values/object.ts";
import type { TimeZone } from "../core/time-zone.gen.ts";
import { ChildProcessBase, ChildProcessResult, SystemBase } from "./system.gen.ts";

export class System extends SystemBase {
  static exec(path: string, params: GclArray<string>): string {
    const { code, stdout, stderr } = System.spawn(path, params).wait();
    if (code === 0) return stdout;
    throw fault(`\`${path}\` ended with code ${code}${stderr && `: ${stderr.trimEnd()}`}`);
  }

  static spawn(path: string, params: GclArray<string>): ChildProcess {
    const args = params.elements.map((param, index) => asString(param) ?? isNull(`params[${index}]`));
    if (path === "" || [path, ...args].some((text) => text.includes("\0"))) {
      throw fault(`cannot start \`${path}\`: a name cannot be empty, nor an argument hold the char 0`);
    }
    flushFiles();
    flushOutput();
    return new ChildProcess({ pid: watcher().ask("startProcess", path, args) });
  }

  static getEnv(key: string): string | null {
    const source = [process.env, settings.dotenv].find((variables) => Object.hasOwn(variables, key));
    return source?.[key] ?? null;
  }

  static get_all_envs(): GclArray<Tuple<string, string>> {
    const pair = builtin.Tuple.of(builtin.String, builtin.String);
    const entries = Object.entries({ ...settings.dotenv, ...process.env });
    return GclArray.from(
      entries.map(([name, value = ""]) => Tuple.new(pair, name, value)),
      pair,
    );
  }

  static tz(): TimeZone {
    const zone = core.TimeZone.def.entry(settings.zone);
    if (zone === undefined)
      throw fault(`\`TimeZone\` has no entry for ${settings.zone}; give --tz the zone's IANA name`);
    return zone as TimeZone;
  }
}

export class ChildProcess extends ChildProcessBase {
  private result: ChildProcessResult | undefined = undefined;

  kill(): void {
    watcher().ask("killProcess", Number(this.pid));
  }

  wait(): ChildProcessResult {
    this.result ??= new ChildProcessResult(watcher().ask("waitForProcess", Number(this.pid)));
    return this.result;
  }
}

/** TypeScript may start a program outside any transaction. */
function watcher(): { ask: typeof askBridge } {
  return (runningEntry()?.host as { ask: typeof askBridge } | undefined) ?? { ask: askBridge };
}
