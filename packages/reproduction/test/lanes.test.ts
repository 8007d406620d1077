import { setImmediate as tick } from "node:timers/promises";
import { expect, it } from "vitest";
import { inLanes } from "../src/lanes.ts";

it("keeps the order and the limit, and lets running work end before it throws", async () => {
  let [busy, most, started] = [0, 0, 0];
  async function work(ticks) {
    started++;
    most = Math.max(most, ++busy);
    for (let i = 0; i < ticks; i++) await tick();
    busy--;
    if (ticks === 0) throw new Error("no ticks");
    return -ticks;
  }
  expect([await inLanes([5, 1, 2, 1], 2, work), most]).toEqual([[-5, -1, -2, -1], 2]);
  await expect(inLanes([5, 0, 1], 2, work)).rejects.toThrow("no ticks");
  expect([busy, started]).toEqual([0, 6]);
});
