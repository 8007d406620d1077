import { expect, test } from "vitest";
import { randomStream } from "../src/index.ts";
import { ascending } from "../src/sort.ts";

test.each([
  ["normal values", (z) => z],
  ["ties", (z) => Math.round(z) + 10],
  ["one value", () => 3],
  ["heavy tails", (z) => z ** -9],
  ["hundreds of magnitudes", (z) => Math.exp(100 * z)],
  ["a range that overflows", (z) => Math.tanh(z) * Number.MAX_VALUE],
  ["subnormal values", (z) => Math.abs(z) * 1e-320],
  ["timestamps", (z) => 1.7e12 + z],
])("ascending sorts a copy of %s", (_, shape) => {
  const random = randomStream(1);
  for (const n of [0, 1, 200, 3000]) {
    const values = new Float64Array(n).map(() => shape(random.normal()));
    const before = values.slice();
    expect(ascending(values)).toEqual(values.toSorted());
    expect(values).toEqual(before);
  }
});
