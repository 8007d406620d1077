import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import { numbers } from "./deno.fixture.ts";
import { ROOT, run } from "./helpers.ts";

const FIXTURE = "test/e2e/deno.fixture.ts";

it("Deno type-checks the numeric packages, and runs them from source with Node's results", async () => {
  const { workspace } = JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8"));
  const checked = await run("deno", [
    "check",
    FIXTURE,
    ...workspace.map((member) => `${member}/src/index.ts`),
  ]);
  expect(checked).toMatchObject({ code: 0 });
  const { stdout, stderr } = await run("deno", ["run", FIXTURE]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    numbers: numbers.map((value) => expect.closeTo(value, 3)),
    core: expect.stringMatching(/core\/src\/index\.ts$/),
  });
});

it.each([
  ["core", "@gyrestat/distributions", 1],
  ["distributions", "@gyrestat/core", 0],
  ["nonparametrics", "node:fs", 1],
  ["inference", "../../nonparametrics/src/index.ts", 1],
  ["plot", "@gyrestat/notebook", 1],
  ["plot", "node:fs", 0],
])("lint judges %s importing %s", async (name, source, violations) => {
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });
  const [{ messages }] = await eslint.lintText(`import "${source}";\n`, {
    filePath: `packages/${name}/src/probe.ts`,
  });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    Array(violations).fill("no-restricted-imports"),
  );
});
