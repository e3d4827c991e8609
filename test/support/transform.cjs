// Jest's transform. TypeScript 7 has no JavaScript API, so esbuild strips the types.
const { pathToFileURL } = require("node:url");
const { transformSync } = require("esbuild");

module.exports = {
  process(source, file) {
    return transformSync(source, {
      loader: "ts",
      format: "cjs",
      target: "node20",
      sourcefile: file,
      sourcemap: "inline",
      supported: { "dynamic-import": false },
      define: { "import.meta.url": JSON.stringify(pathToFileURL(file).href) },
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    });
  },
};
