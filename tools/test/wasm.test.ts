import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile, EMBEDDED } from "../wasm/compile.js";

it("core embeds the WebAssembly that its sources compile to", async () => {
  expect(readFileSync(EMBEDDED, "utf8")).toBe(await compile());
});
