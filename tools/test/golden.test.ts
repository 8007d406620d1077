import { expect, it } from "vitest";
import { mismatches } from "../golden/compare.ts";
import { runCase } from "../golden/run.ts";

it.each([
  [{ abs: 0.1 }, { a: 1.05 }, 0],
  [{ rel: 0.01 }, { a: 1.05 }, 1],
  [{ rel: 0.01, aRel: 0.1 }, { a: 1.05 }, 0],
  [{ rel: 0.1, a: 0 }, { a: 1.05 }, 1],
  [{ a: { abs: 0.1 } }, { a: 1.05 }, 0],
  [{ a: { rel: "0.01 + 0.05*a" } }, { a: 1.05 }, 0],
  [{ abs: 9 }, { a: NaN }, 1],
  [{ abs: 9 }, {}, 1],
])("the tolerance %j judges %j", (tolerance, actual, count) => {
  expect(mismatches(actual, { a: 1 }, tolerance)).toHaveLength(count);
});

it("an unknown kind of case fails, and only absent data skips", () => {
  const golden = {
    what: "wrapped Cauchy maximum likelihood",
    input: { data: "nowhere", column: "x" },
    settings: {},
    value: {},
    tolerance: {},
  };
  expect(runCase(golden).status).toBe("skipped");
  expect(runCase({ ...golden, what: "toString" }).status).toBe("failed");
  expect(runCase({ ...golden, input: { data: "dragonfly", column: "x" } }).status).toBe("failed");
});
