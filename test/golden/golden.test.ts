import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readCases, runCase } from "../../tools/dist/golden/run.js";

const files = readdirSync(import.meta.dirname).filter((file) => file.endsWith(".json"));

describe.each(files)("%s", (file) => {
  const cases = readCases(new URL(file, import.meta.url));

  it.each(cases)("%#: $what", (golden) => {
    expect(runCase(golden)).toEqual({ status: "passed", problems: [] });
  });

  it("every kind of case fails when its values are moved", () => {
    const move = (_, value) => (typeof value === "number" ? 1.25 * value + 0.1 : value);
    // A case whose values are all undefined has nothing to move.
    const movable = cases.filter(
      ({ value }) => JSON.stringify(value, move) !== JSON.stringify(value),
    );
    for (const golden of new Map(movable.map((one) => [one.what, one])).values()) {
      const value = JSON.parse(JSON.stringify(golden.value), move);
      expect(runCase({ ...golden, value }).status, golden.what).toBe("failed");
    }
  });
});
