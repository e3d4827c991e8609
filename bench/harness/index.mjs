export { runProcess, timeFunctions, timeProcesses } from "./measure.mjs";
export { buildProject, gclc, scratchFolder } from "./project.mjs";
