export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": "<rootDir>/test/support/transform.cjs" },
  // In jest's sandbox, each use of a global calls out of optimized code. These are the ones that hot loops use.
  sandboxInjectedGlobals: ["Math", "Number", "Object", "Float64Array", "Uint8Array"],
  testTimeout: 120_000,
};
