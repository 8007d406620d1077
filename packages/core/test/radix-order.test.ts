import { expect, it } from "vitest";
import { randomStream } from "../src/index.ts";
import { orderOf } from "../src/ranks.ts";

it("orders many values as a stable comparison sort does", () => {
  const random = randomStream(1);
  const awkward = [0, -0, 5e-324, -5e-324, Infinity, -Infinity, 1, 1 + 2 ** -52, -1 - 2 ** -52, -1];
  const values = Array.from({ length: 3000 }, (_, i) =>
    i % 3
      ? random.normal() * 10 ** (random.integer(9) - 4)
      : awkward[random.integer(awkward.length)],
  );
  const expected = [...values.keys()].sort((i, j) => values[i] - values[j] || 0);
  expect([...orderOf(values)]).toEqual(expected);
});
