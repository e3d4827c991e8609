import { openApiDocument } from "../../api/openapi.ts";
import { flushFiles } from "../../files/output.ts";
import { variablesOf } from "../../graph/variables.ts";
import { flushOutput } from "../../host/output.ts";
import { sleep } from "../../host/sleep.ts";
import { VERSION } from "../../host/version.ts";
import { parseJson } from "../../json/read.ts";
import { DataFolder } from "../../store/disk/folder.ts";
import { currentEntry, requestThreads } from "../../tasks/entry.ts";
import { builtin } from "../../types/builtin.ts";
import { currentProgram } from "../../types/program.ts";
import { anything } from "../../types/type.ts";
import { toAny } from "../../values/float.ts";
import { GclMap } from "../../values/map.ts";
import type { Duration } from "../../values/time.ts";
import { License, LicenseType, OpenApiBase, RuntimeBase, RuntimeInfo } from "./runtime.gen.ts";
import { System } from "./system.ts";

export class Runtime extends RuntimeBase {
  static sleep(span: Duration): void {
    flushOutput();
    flushFiles();
    sleep(Number(span.us) / 1000);
  }

  static info(): RuntimeInfo {
    const { data, workers } = currentEntry().host.options;
    const { rss, heapTotal } = process.memoryUsage();
    return new RuntimeInfo({
      version: VERSION,
      arch: `${process.arch}-${process.platform}`,
      timezone: System.tz(),
      license: new License({ type: LicenseType.community }),
      io_threads: 1,
      bg_threads: workers,
      fg_threads: requestThreads(workers),
      mem_total: rss,
      mem_worker: heapTotal,
      disk_data_bytes: DataFolder.at(data).bytesOnDisk(),
    });
  }

  static root(): GclMap<string, unknown> {
    const entries = variablesOf(currentProgram()).map(({ name, value, type }) => [name, toAny(value, type)] as const);
    return GclMap.from(entries, builtin.String, anything);
  }

  static backup_full(): void {
    currentEntry().host.ask("maintain", "backup");
  }

  static backup_delta(): void {
    Runtime.backup_full();
  }

  static defrag(): void {
    currentEntry().host.ask("maintain", "defrag");
  }
}

export class OpenApi extends OpenApiBase {
  static v3(): unknown {
    return parseJson(JSON.stringify(openApiDocument(currentProgram())), anything, { ignoreTypes: true });
  }
}
