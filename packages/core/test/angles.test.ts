import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  angleFrame,
  angles,
  anglesIn,
  fromRadians,
  parseResult,
  TWO_PI,
  wrap,
  wrapSigned,
} from "../src/index.ts";
import {
  asResult,
  collapseTies,
  meanResultant,
  readLocations,
  readPairs,
  readSample,
} from "../src/internal.ts";

const coded = (code, text) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe("wrapping", () => {
  it("lands in the half-open range for any finite angle", () => {
    const angle = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(
        angle,
        (x) => wrap(x) >= 0 && wrap(x) < TWO_PI && Math.abs(wrapSigned(x)) <= Math.PI,
      ),
      { seed: 1 },
    );
    expect([wrap(-1e-20), wrap(-0), wrap(360, 360), wrap(-90, 360)]).toEqual([0, 0, 0, 270]);
    expect(wrapSigned(-1e-20)).toBe(-1e-20);
  });
});

describe("frames", () => {
  it("round-trips units and doubles axes", () => {
    expect([...anglesIn(angles([6, 24, -1], { unit: "hours" }))].map(Math.round)).toEqual([
      6, 0, 23,
    ]);
    expect(angles([2], { period: 8 }).radians[0]).toBeCloseTo(Math.PI / 2, 14);
    const axes = angles([10, 190], { unit: "degrees", axial: true });
    expect(axes.radians[0]).toBe(axes.radians[1]);
    expect(fromRadians(axes.radians[1], axes.frame)).toBeCloseTo(10, 12);
  });

  it("converts between conventions, keeping the physical direction", () => {
    const compass = angles([0, 90, 225], { unit: "degrees", convention: "compass" });
    expect([...anglesIn(compass, { convention: "mathematical" })].map(Math.round)).toEqual([
      90, 0, 225,
    ]);
    const axes = angles([30], { unit: "degrees", convention: "compass", axial: true });
    expect(anglesIn(axes, { convention: "mathematical" })[0]).toBeCloseTo(60, 12);
    expect(anglesIn(compass, { unit: "hours" })[1]).toBeCloseTo(6, 12);
    expect(readLocations([90], compass.frame)[0]).toBeCloseTo(Math.PI / 2, 14);
    expect(readLocations(angles([0]), compass.frame)[0]).toBeCloseTo(Math.PI / 2, 14);
  });

  it("refuses contradictory or unknown options", () => {
    expect(() => angleFrame({ unit: "degrees", period: 24 })).toThrow(
      coded("invalid-argument", "360"),
    );
    expect(() => angleFrame({ unit: "deg" })).toThrow(coded("invalid-argument", '"degrees"'));
    expect(() => angles(angles([1]), { unit: "hours" })).toThrow(
      coded("invalid-argument", "anglesIn"),
    );
  });
});

describe("input", () => {
  it("names the index of a missing or bad value", () => {
    expect(() => angles([1, null])).toThrow(coded("missing-value", "values[1]"));
    expect(() => angles([1, 2, Infinity], { missing: "drop" })).toThrow(
      coded("invalid-value", "[2]"),
    );
    expect(() => angles(["1"])).toThrow(coded("invalid-value", '"1"'));
    expect(() => angles([])).toThrow(coded("empty-input", "empty"));
    expect(() => angles([NaN], { missing: "drop" })).toThrow(coded("empty-input", "only missing"));
    expect(() => angles(3)).toThrow(coded("invalid-argument", "array"));
  });

  it("reads a series by its values and leaves the input alone", () => {
    const values = Float64Array.of(7, -1);
    expect(angles({ values }).radians[0]).toBeCloseTo(7 - TWO_PI, 14);
    expect([...values]).toEqual([7, -1]);
  });

  it("keeps rows paired when either side has gaps", () => {
    const x = [1, NaN, 3, 4];
    const y = [10, 20, NaN, 40];
    for (const input of [x, angles(x, { missing: "drop" })]) {
      const pairs = readPairs(input, y, { missing: "drop" });
      expect([[...pairs.radians], [...pairs.response], pairs.missing]).toEqual([
        [1, 4],
        [10, 40],
        2,
      ]);
    }
    expect(() => readPairs(angles(x, { missing: "drop" }), y)).toThrow(
      coded("missing-value", "y[2]"),
    );
    expect(readPairs(angles(x, { missing: "drop" }), [1, NaN, 3, 4]).n).toBe(3);
    expect(() => readPairs([1, 2], [1])).toThrow(coded("length-mismatch", "2 rows"));
    expect(() => readPairs([1, 2], undefined)).toThrow(coded("invalid-argument", "y"));
    expect(() => readSample([1, 2], { weights: [1, -1] })).toThrow(coded("invalid-value", "-1"));
  });

  it("merges ties, across the seam too", () => {
    const distinct = collapseTies(readSample([2, 6.28318530717958, 0, 2, 6.28318530717959]));
    expect([...distinct.weights]).toEqual([3, 2]);
    expect([...distinct.indexOfRow]).toEqual([1, 0, 0, 1, 0]);
  });
});

describe("the mean resultant", () => {
  it("is undefined for opposed angles and exact for constant ones", () => {
    expect(meanResultant(readSample([1, 1 + Math.PI])).direction).toBeNull();
    expect(meanResultant(readSample([2, 2, 2]))).toEqual({ direction: 2, length: 1, variance: 0 });
  });

  it("keeps the digits of a tiny variance", () => {
    expect(meanResultant(readSample([0, 2e-10])).variance / 5e-21).toBeCloseTo(1, 9);
  });
});

describe("saved results", () => {
  it("round-trip typed arrays and non-finite numbers, without methods", () => {
    const fit = asResult({
      kind: "k",
      values: Float64Array.of(1, NaN),
      kappa: Infinity,
      at: () => 1,
    });
    expect(parseResult(JSON.stringify(fit))).toEqual({
      kind: "k",
      values: [1, NaN],
      kappa: Infinity,
    });
  });

  it("refuse a newer format and other JSON", () => {
    expect(() => parseResult('{"kind":"k","formatVersion":99}')).toThrow(
      coded("unsupported-format", "99"),
    );
    expect(() => parseResult("null")).toThrow(coded("invalid-file", "kind"));
    expect(() => parseResult("{")).toThrow(coded("invalid-file", "JSON"));
  });
});

it("angles restored from JSON are typed again, and misspelt options are refused", () => {
  const restored = parseResult(JSON.stringify(angles([2, 1e-7, 1])));
  expect([...collapseTies(readSample(restored)).radians]).toEqual([1e-7, 1, 2]);
  expect(() => angles([1], { units: "degrees" })).toThrow(/no option "units"/);
  expect(() => angles([1], "degrees")).toThrow(/must be an object/);
  expect(() => angles([1], { axial: "false" })).toThrow(/true or false/);
});
