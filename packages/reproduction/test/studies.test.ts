import { appendFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
// The built package, since workers load their entry as a script.
import { estimate, inlineExecutor, poolExecutor, runStudy } from "../dist/index.js";
import { noise } from "./study.fixture.js";

const cells = [
  { scale: 1, tag: "a" },
  { scale: 2, tag: "b" },
];
const inline = (options = {}, chosen = cells) =>
  runStudy(noise, chosen, { replicates: 18, seed: 7, executor: inlineExecutor(), ...options });

it("the same seed gives the same numbers inline and on 1 and 2 workers", async () => {
  const expected = await inline();
  expect(expected[1].outcomes.map(({ replicate }) => replicate)).toEqual([...Array(18).keys()]);
  for (const workers of [1, 2]) {
    const executor = poolExecutor({ workers });
    onTestFinished(() => executor.close());
    expect(await inline({ executor })).toEqual(expected);
  }
  expect(await inline({ seed: 8 })).not.toEqual(expected);
});

it("a cell's numbers depend on neither its neighbours, its field order nor the replicate count", async () => {
  const [, second] = await inline();
  const [alone] = await inline({ replicates: 5 }, [{ tag: "b", scale: 2 }]);
  expect(alone.outcomes).toEqual(second.outcomes.slice(0, 5));
});

it("an interrupted study resumes past a torn line, and another seed starts afresh", async () => {
  const checkpoints = mkdtempSync(join(tmpdir(), "gyrestat-"));
  onTestFinished(() => rmSync(checkpoints, { recursive: true }));
  const controller = new AbortController();
  const stopAtThree = ({ done }) => done === 3 && controller.abort();
  await expect(
    inline({ checkpoints, signal: controller.signal, onProgress: stopAtThree }),
  ).rejects.toThrow(/Aborted/);
  appendFileSync(join(checkpoints, readdirSync(checkpoints)[0]), '\n{"formatVersion":1,"cell":"{');

  const executor = inlineExecutor();
  const run = vi.spyOn(executor, "run");
  expect(await inline({ checkpoints, executor })).toEqual(await inline());
  expect(run).toHaveBeenCalledTimes(7);
  await inline({ checkpoints, executor });
  expect(run).toHaveBeenCalledTimes(7);
  expect(await inline({ checkpoints, seed: 8 })).toEqual(await inline({ seed: 8 }));
});

it("a replicate that throws or is not finite fails the study, by name", async () => {
  await expect(inline({ executor: undefined }, [{ scale: 1, failAt: 6 }])).rejects.toThrow(
    /replicate 6 of cell .*seed 7: no luck/,
  );
  await expect(inline({}, [{ scale: 0 }])).rejects.toThrow(/Infinity/);
});

it("an estimate carries its spread", () => {
  expect(estimate([1, 2, 3], (x) => x, { scale: 10 })).toEqual({
    kind: "estimate",
    value: 20,
    replicates: 3,
    standardDeviation: 10,
  });
});
