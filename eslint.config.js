import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Packages with no I/O, lowest layer first. */
const PURE = ["core", "distributions", "inference", "nonparametrics", "models", "bayesian"];

/** Every package; each may import only those before it. */
const LAYERS = [...PURE, "data", "datasets", "plot", "notebook", "reproduction", "cli"];

function importDirection(name, rank) {
  const pure = PURE.includes(name);
  const allowed = LAYERS.slice(0, rank);
  const patterns = [
    {
      regex: `^@gyrestat/(?!(${allowed.join("|")})(/internal)?$)`,
      message: `${name} may import only: ${allowed.join(", ") || "no other package"}.`,
    },
    { regex: "^\\.\\./.*/(src|dist)/", message: "Import another package by its name." },
  ];
  if (pure) {
    patterns.push({
      regex: "^(?!\\.|@gyrestat/|@stdlib/)",
      message: `${name} must run in Node, Deno and browsers, with no I/O.`,
    });
  }
  return {
    files: [`packages/${name}/src/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Take a seed or a random stream." },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ["**/dist/", "reports/", ".nx/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.strict] },
  {
    files: ["**/*.ts"],
    // AssemblyScript has types of its own, which its compiler checks.
    ignores: ["**/test/**", "tools/wasm/assembly/**"],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
  },
  LAYERS.map(importDirection),
);
