import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { gyrestat, project } from "./helpers.ts";

it("gyrestat data lists the sets, and keeps no download that fails its checksum", async () => {
  const folder = project();
  const variables = { GYRESTAT_CACHE_DIR: join(folder, "cache"), GYRESTAT_DATA_DIR: "" };
  const data = (...args) => gyrestat(["data", ...args], folder, variables);
  const fetch = (...args) => data("fetch", "--mirror=.", ...args);

  expect((await data("list")).stdout).toMatch(/nhanes-heights +download +no/);
  expect(JSON.parse((await fetch("dragonfly", "--json")).stdout).datasets).toEqual([
    { name: "dragonfly", status: "shipped" },
  ]);
  expect((await fetch("--no-such-option")).code).toBe(2);
  writeFileSync(join(folder, "DEMO_H.xpt"), "something else");
  expect(await fetch()).toMatchObject({ code: 2, stderr: expect.stringContaining("SHA-256") });
  expect(readdirSync(folder)).not.toContain("cache");
});
