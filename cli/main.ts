#!/usr/bin/env node
// The `gclc` command.
import { Layout } from "../compiler/bundle/layout.ts";
import { loadCommands } from "./load-commands.ts";
import { startBundle } from "./start.ts";

const args = process.argv.slice(2);
// Loading the parser of command lines takes as long as starting the program does, and the usual `run` needs none.
const isPlainRun = args[0] === "run" && !args.some((arg) => arg.startsWith("-") || arg.endsWith(".gcl"));
const layout = new Layout({});
if (isPlainRun && layout.isUpToDate()) startBundle(layout.bundle, args);
else void loadCommands(args[0]).runCommandLine(args);
