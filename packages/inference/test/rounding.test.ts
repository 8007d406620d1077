// Methods that rest on order, given angles rounded to compass points that miss the true centre.
import { randomStream, wrap } from "@gyrestat/core";
import { expect, it } from "vitest";
import {
  commonMedianTest,
  medianDirectionInterval,
  medianDirectionTest,
  symmetryTest,
  wallraffTest,
} from "../src/index.ts";
import { degrees, draw, expectClose, expectRate, rounded } from "./helpers.ts";

const points = (random, n, kappa, mu = 1.1) => rounded(draw(random, n, kappa, mu), 16);

it("the median's interval covers a median that lies inside a class", () => {
  const random = randomStream(1);
  const misses = () => {
    const { lower, width } = medianDirectionInterval(points(random, 300, 2));
    return wrap(1.1 - lower) > width;
  };
  expectRate(misses, { runs: 200, conservative: true });
});

it("the median's interval ends at class limits, unless the angles are said to be exact", () => {
  const [data, weights] = [degrees([350, 0, 10]), [20, 60, 20]];
  const { lower, upper, classWidth } = medianDirectionInterval(data, { weights });
  expectClose([lower, upper, classWidth], [355, 5, 10]);
  expect(medianDirectionInterval(data, { weights, classWidth: 0 }).width).toBe(0);
});

it("the sign test holds its level about a median inside a class, and sees one just outside", () => {
  const random = randomStream(1);
  const pValue = (median) => medianDirectionTest(points(random, 300, 2), { median }).pValue;
  expectRate(() => pValue(1.1) <= 0.05, { runs: 200, conservative: true });
  expect(pValue(1.4)).toBeLessThan(0.05);
});

it("the common median test sees a difference in either sense when most angles tie", () => {
  const weights = [
    [55, 5],
    [5, 35],
  ];
  const [one, other] = [45, -45].map((turn) =>
    commonMedianTest([degrees([0, turn]), degrees([0, turn])], { weights }),
  );
  expect(one.pValue).toBeLessThan(1e-10);
  expectClose(one.statistic, other.statistic);
});

it("the common median test holds its level for rounded samples", () => {
  const random = randomStream(1);
  const samples = () => [points(random, 40, 8), points(random, 60, 8)];
  expectRate(() => commonMedianTest(samples()).pValue <= 0.05, { runs: 300 });
});

it("the common median test does not take unlike shares of the median's class for a shift", () => {
  // Both are symmetric about 0, but 45% of one lies behind that class and 20% of the other.
  const data = degrees([350, 0, 10]);
  const weights = [
    [45, 10, 45],
    [20, 60, 20],
  ];
  expectClose(commonMedianTest([data, data], { weights }).statistic, 0);
});

it("Wallraff's test holds its level when the means fall differently among the classes", () => {
  const seed = randomStream(1);
  const samples = () => [points(seed, 150, 10, 0), points(seed, 150, 10, 0.2)];
  expectRate(() => wallraffTest(samples(), { seed }).pValue <= 0.05, { runs: 300 });
  expect(wallraffTest(samples()).warnings).toEqual([expect.stringMatching(/spread at random/)]);
  expect(wallraffTest(samples(), { reference: 0 }).warnings).toEqual([]);
});

it("signed ranks do not take a median inside a class for skewness", () => {
  const seed = randomStream(1);
  const options = { method: "wilcoxon", replicates: 19, seed };
  const rejects = () => symmetryTest(points(seed, 150, 2, 1.05), options).pValue <= 0.05;
  expectRate(rejects, { runs: 100 });
});
