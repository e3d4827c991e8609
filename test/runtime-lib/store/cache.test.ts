import { ROOT, ScratchProject, succeeded } from "../../support/project.ts";

// The cache's bound on memory rests on this behaviour of V8, which no specification promises.
test("a weak reference lets go within one synchronous job only after releaseWeakTargets", async () => {
  const script = `
    import { releaseWeakTargets } from ${JSON.stringify(`${ROOT}/lib/runtime-lib/store/tree/cache.js`)};
    const [first, second] = [new WeakRef({}), new WeakRef({})];
    let microtaskRan = false;
    queueMicrotask(() => { microtaskRan = true; });
    gc();
    const isHeld = first.deref() !== undefined;
    releaseWeakTargets();
    gc();
    console.log(isHeld, second.deref() === undefined, microtaskRan);`;
  const outcome = await new ScratchProject({ "main.mjs": script }).node(["--expose-gc", "main.mjs"]);
  expect(succeeded(outcome).stdout).toBe("true true false\n");
});
