import { expect, it } from "vitest";
import { mismatches } from "../golden/compare.ts";
import { readClauses } from "../golden/prose.ts";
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

const OPTIMUM = { fit: "at least the value minus 0.1", parameters: "rel 1e-3 if fit agrees" };

it.each([
  [OPTIMUM, { fit: 0.95, a: 1.0005 }, 0],
  [OPTIMUM, { fit: 1.05, a: 1.01 }, 1],
  [OPTIMUM, { fit: 2, a: 7 }, 0],
  [OPTIMUM, { fit: 0.8, a: 1 }, 1],
  [OPTIMUM, { fit: Infinity, a: 1 }, 1],
  [OPTIMUM, { fit: NaN, a: 1 }, 1],
  [{ parameters: "abs 1e-4 by quadrature, 0.006 from 1e5 draws" }, { fit: 1.00005, a: 1.005 }, 1],
  [{ a: "below 4 from 80000 Gibbs draws" }, { fit: 1, a: 3 }, 0],
  [{ a: "below 4 from 80000 Gibbs draws" }, { fit: 1, a: 4 }, 1],
  [{ a: "roughly" }, { fit: 1, a: 1.0001 }, 1],
])("the tolerance in words %j judges %j", (tolerance, actual, count) => {
  expect(mismatches(actual, { fit: 1, a: 1 }, tolerance)).toHaveLength(count);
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

it("reads a tolerance in clauses", () => {
  expect(readClauses("pilots 1e-8, H and G 3% relative; sizes exact; 2e-3; a remark")).toEqual({
    pilots: { rel: 1e-8 },
    H: { rel: 0.03 },
    G: { rel: 0.03 },
    sizes: { abs: 0 },
    abs: 2e-3,
  });
});
