// The launcher suggests names too, so the rule lives in the runtime.
export { suggest } from "../../runtime-lib/text/suggest.ts";
