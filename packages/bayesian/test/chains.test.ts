import { parseResult } from "@gyrestat/core";
import { expect, it } from "vitest";
import {
  combineDraws,
  drawsFrom,
  pooledDraws,
  runChains,
  seriesOf,
  summarizeDraws,
} from "../src/index.ts";
import { autoregression } from "./samplers.fixture.ts";

/** Counts its steps, and uses every hook. */
const counter = {
  variables: { steps: {}, grid: { shape: [2, 3] }, depth: { auxiliary: true } },
  start({ index, warmup }) {
    const grid = new Float64Array(6);
    let [steps, tuned, frozenAt] = [0, 0, NaN];
    return {
      step(warmingUp) {
        steps++;
        if (warmingUp) tuned++;
        grid.forEach((_, e) => (grid[e] = 100 * e + steps));
      },
      endWarmup: () => (frozenAt = steps),
      current: () => ({ steps, grid, depth: index }),
      snapshot: () => new Array(steps % 3).fill(index),
      finish: () => ({
        statistics: { tuned, frozenAt, warmup },
        warnings: index === 1 ? ["It diverged."] : [],
      }),
    };
  },
};
const SHORT = { chains: 2, warmup: 5, draws: 3, thin: 2 };

it("warm-up is discarded, draws are thinned, and the hooks are called in turn", () => {
  const draws = runChains(counter, SHORT);
  expect([...pooledDraws(draws, "steps")]).toEqual([7, 9, 11, 7, 9, 11]);
  expect(draws.chains[1].statistics).toEqual({ tuned: 5, frozenAt: 5, warmup: 5 });
  expect(draws.chains[1].states).toEqual([[1], [], [1, 1]]);
  expect(summarizeDraws(draws).warnings[0]).toBe("Chain 1: It diverged.");
});

it("elements of arrays are found by name, and auxiliary variables only on request", () => {
  const draws = runChains(counter, SHORT);
  expect(
    seriesOf(draws)
      .map(({ name }) => name)
      .join(" "),
  ).toBe("steps grid[0,0] grid[0,1] grid[0,2] grid[1,0] grid[1,1] grid[1,2]");
  expect([...seriesOf(draws, "grid[1, 0]")[0].chains[1]]).toEqual([307, 309, 311]);
  expect([...pooledDraws(draws, "depth")]).toEqual([0, 0, 0, 1, 1, 1]);
  expect(() => seriesOf(draws, "grid[2,0]")).toThrow(/grid × 2 × 3/);
  expect(() => pooledDraws(draws, "grid")).toThrow(/one element/);
});

it("chains run apart, cloned or saved, combine into the draws of one run", () => {
  const sampler = autoregression(0.5);
  const settings = { warmup: 10, draws: 50, seed: 9 };
  const [a, b, c] = [0, 1, 2].map((firstChain) =>
    runChains(sampler, { ...settings, chains: 1, firstChain }),
  );
  const together = runChains(sampler, { ...settings, chains: 3 });
  expect(combineDraws([structuredClone(c), parseResult(JSON.stringify(a)), b])).toEqual(together);
  expect(a.chains[0].values).not.toEqual(b.chains[0].values);
  expect(summarizeDraws(parseResult(JSON.stringify(together)))).toEqual(summarizeDraws(together));
  expect(combineDraws([a, runChains(sampler, { ...settings, seed: 8 })]).chains).toHaveLength(5);
  expect(() => combineDraws([a, together])).toThrow(/Chain 0 occurs twice/);
  expect(() => combineDraws([a, runChains(sampler, { draws: 5 })])).toThrow(/drawsPerChain/);
});

it("progress runs to its total, and an abort stops the next step", () => {
  const seen = [];
  runChains(autoregression(0), { draws: 1001, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ done: 8004, total: 8004 });
  expect(seen.length).toBeLessThanOrEqual(201);
  const signal = { aborted: false };
  const onProgress = () => (signal.aborted = true);
  expect(() => runChains(autoregression(0), { signal, onProgress })).toThrow(/after 40 of 8000/);
  expect(() => runChains(autoregression(0), { signal })).toThrow(/after 1 of/);
});

it.each([
  [{ x: NaN }, /draw 0 of chain 0, the sampler gave NaN for x/],
  [{ x: [1, 2] }, /2 numbers for x, not 1/],
  [{ y: 1 }, /no numbers for x/],
])("a sampler that gives %j is stopped", (values, message) => {
  const start = () => ({ step: () => undefined, current: () => values });
  expect(() => runChains({ variables: { x: {} }, start })).toThrow(message);
});

it("bad settings and bad chains are refused", () => {
  expect(() => runChains(counter, { iterations: 5 })).toThrow(/no option "iterations"/);
  expect(() => runChains(counter, { thin: 0 })).toThrow(/thin/);
  expect(() => runChains({ ...counter, variables: ["x"] })).toThrow(/declarations by name/);
  expect(() => drawsFrom({ x: [1, 2] })).toThrow(/\[chain\]/);
  expect(() => drawsFrom({ x: [[1, 2], [1]] })).toThrow(/x\[1\] has 1 draws/);
  expect(() => drawsFrom({ x: [[1, 2]], y: [[1]] })).toThrow(/y has 1 chains of 1/);
  expect(() => drawsFrom({ x: [[1, NaN]] })).toThrow(/x\[0\]\[1\] is missing/);
  expect(() => drawsFrom({ x: [[1]] }, { angular: { y: true } })).toThrow(/one of x/);
});
