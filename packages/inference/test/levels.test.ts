// What every test must do: hold its level, have power, and ignore the frame and how ties are written.
import { angles, randomStream, TWO_PI } from "@gyrestat/core";
import { vonMises } from "@gyrestat/distributions";
import { describe, expect, it } from "vitest";
import * as tests from "../src/index.ts";
import {
  apart,
  changing,
  factorial,
  inClasses,
  linked,
  opposed,
  peaked,
  shifted,
  skewed,
  tighter,
  twoPeaked,
} from "./designs.ts";
import { draw, expectClose, expectRate, repeat, someWeights } from "./helpers.ts";

// A form calls a test on columns in a frame, with weights for each column or none.
const one =
  (test, fixed = () => ({})) =>
  ([x], frame, weights, options) =>
    test(frame.angles(x), { ...fixed(frame), ...options, weights: weights?.[0] });
const several =
  (test, fixed = {}) =>
  (columns, frame, weights, options) =>
    test(columns.map(frame.angles), { ...fixed, ...options, weights });
const paired =
  (method) =>
  ([x, y], frame, weights, options) =>
    tests.circularCorrelation(frame.angles(x), frame.angles(y), {
      method,
      ...options,
      weights: weights?.[0],
    });
const withLinear =
  (method) =>
  ([x, y], frame, weights, options) =>
    tests.circularLinearCorrelation(frame.angles(x), y.map(Math.sin), {
      method,
      ...options,
      weights: weights?.[0],
    });
const using = (fields) => () => fields;
const at =
  (name, fields = {}) =>
  (frame) => ({ [name]: frame.direction(1), ...fields });
const lawAt = ({ turn }) => ({ distribution: vonMises({ mu: 1 + turn, kappa: 3 }) });

const twoWay = ([x, a, b], frame, weights) =>
  tests.harrisonKanjiTest(frame.angles(x), { factors: { a, b }, weights: weights?.[0] });

/**
 * [name, form, design, the route that the p-value must take, settings]. A discrete test is
 * `conservative`. A `spread` one draws at random for ties, so it depends on the seed alone.
 */
const CASES = [
  ["Rayleigh", one(tests.rayleighTest), peaked(10), "asymptotic"],
  ["V", one(tests.vTest, at("direction")), peaked(8), "asymptotic"],
  ...["kuiperTest", "watsonTest"].flatMap((name) => [
    [name, one(tests[name]), peaked(15), "asymptotic"],
    [
      `${name}, tiny sample`,
      one(tests[name], lawAt),
      (r, e) => [draw(r, 6, 3, 1 + 3 * e)],
      "simulation",
    ],
    [`${name} in classes`, one(tests[name]), inClasses(peaked(300), 16), "simulation"],
    [
      `${name} of a law, in classes`,
      one(tests[name], lawAt),
      inClasses(shifted(200, 3), 12),
      "simulation",
    ],
  ]),
  ["χ²", one(tests.chiSquareTest), inClasses(peaked(100), 8), "asymptotic"],
  ["χ² of a law", one(tests.chiSquareTest, lawAt), inClasses(shifted(60, 3), 8), "simulation"],
  ["Hermans-Rasson", one(tests.hermansRassonTest), opposed(50), "asymptotic", { runs: 500 }],
  ["Hermans-Rasson, small", one(tests.hermansRassonTest), opposed(16), "simulation"],
  [
    "Hermans-Rasson in classes",
    one(tests.hermansRassonTest),
    inClasses(opposed(200), 9),
    "simulation",
  ],
  ["Ajne", one(tests.ajneTest), peaked(50), "asymptotic", { runs: 500 }],
  ["Ajne in classes", one(tests.ajneTest), inClasses(peaked(40), 8), "simulation", { runs: 500 }],
  ["Rao spacing", one(tests.raoSpacingTest), opposed(20), "exact", { spread: true }],
  [
    "Rao spacing in classes",
    one(tests.raoSpacingTest),
    inClasses(peaked(400), 36),
    "asymptotic",
    { spread: true },
  ],
  ["range", one(tests.rangeTest), peaked(15), "exact", { spread: true }],
  ["range in classes", one(tests.rangeTest), inClasses(peaked(60), 16), "exact", { spread: true }],
  [
    "Hodges-Ajne",
    one(tests.hodgesAjneTest),
    peaked(30),
    "exact",
    { spread: true, conservative: true },
  ],
  [
    "Hodges-Ajne in odd classes",
    one(tests.hodgesAjneTest),
    inClasses(peaked(300), 7),
    "exact",
    { spread: true, conservative: true },
  ],
  [
    "Batschelet's Hodges-Ajne",
    one(tests.hodgesAjneTest, at("direction")),
    peaked(30),
    "exact",
    { spread: true, conservative: true },
  ],
  ["von Mises fit", one(tests.vonMisesFitTest), twoPeaked(30), "asymptotic", { runs: 300 }],
  ["von Mises fit, small", one(tests.vonMisesFitTest), twoPeaked(14), "bootstrap"],
  [
    "von Mises fit in classes",
    one(tests.vonMisesFitTest),
    inClasses(twoPeaked(300), 12),
    "bootstrap",
  ],
  ["Pewsey symmetry", one(tests.symmetryTest), skewed(200), "asymptotic"],
  ["Pewsey symmetry, small", one(tests.symmetryTest), skewed(48), "bootstrap", { runs: 500 }],
  [
    "Batschelet symmetry",
    one(tests.symmetryTest, using({ method: "batschelet" })),
    skewed(100),
    "asymptotic",
  ],
  [
    "Wilcoxon symmetry",
    one(tests.symmetryTest, using({ method: "wilcoxon" })),
    skewed(60),
    "bootstrap",
    { runs: 300 },
  ],
  [
    "Wilcoxon, known centre",
    one(tests.symmetryTest, at("median", { method: "wilcoxon" })),
    shifted(20, 3),
    "exact",
  ],
  ["specified mean", one(tests.meanDirectionTest, at("mean")), shifted(50, 2), "asymptotic"],
  ["specified mean, small", one(tests.meanDirectionTest, at("mean")), shifted(12, 5), "bootstrap"],
  ...[2, 10].map((kappa) => [
    `specified von Mises mean, κ = ${kappa}`,
    one(tests.meanDirectionTest, at("mean", { method: "von-mises" })),
    shifted(25, kappa),
    "asymptotic",
  ]),
  [
    "specified median",
    one(tests.medianDirectionTest, at("median")),
    shifted(30, 3),
    "exact",
    { conservative: true },
  ],
  ["change point", one(tests.changePointTest), changing(20), "permutation"],
  [
    "change point by score",
    one(tests.changePointTest, using({ method: "score" })),
    changing(100),
    "asymptotic",
    { runs: 500 },
  ],
  ["Watson-Williams", several(tests.watsonWilliamsTest), apart([10, 15, 12], [3]), "asymptotic"],
  [
    "Watson-Williams, diffuse",
    several(tests.watsonWilliamsTest, { pValueMethod: "permutation" }),
    apart([30, 40], [1], 2),
    "permutation",
  ],
  ...[1, 5].map((kappa) => [
    `likelihood-ratio ANOVA, κ = ${kappa}`,
    several(tests.likelihoodRatioAnova),
    apart([25, 30, 20], [kappa]),
    "asymptotic",
  ]),
  ["common mean", several(tests.commonMeanTest), apart([40, 60], [2, 10]), "asymptotic"],
  ["common median", several(tests.commonMedianTest), apart([30, 41, 25], [3]), "asymptotic"],
  ["Watson-Wheeler", several(tests.watsonWheelerTest), apart([15, 20, 12], [3]), "asymptotic"],
  ["Watson-Wheeler, small", several(tests.watsonWheelerTest), apart([8, 9], [8]), "permutation"],
  [
    "Watson-Wheeler in classes",
    several(tests.watsonWheelerTest),
    inClasses(apart([40, 60], [4]), 8),
    "asymptotic",
  ],
  ["Watson two-sample", several(tests.watsonTwoSampleTest), apart([20, 30], [3]), "asymptotic"],
  [
    "Watson two-sample, small",
    several(tests.watsonTwoSampleTest),
    apart([8, 11], [8]),
    "permutation",
  ],
  [
    "Watson two-sample in classes",
    several(tests.watsonTwoSampleTest),
    inClasses(apart([40, 60], [4]), 8),
    "simulation",
  ],
  [
    "angular randomisation",
    several(tests.angularRandomizationTest),
    apart([8, 11], [8]),
    "permutation",
  ],
  ["Wallraff", several(tests.wallraffTest), tighter([20, 25, 15], 2), "asymptotic"],
  ...[0.7, 1.4, 5].map((kappa) => [
    `equal concentration, κ = ${kappa}`,
    several(tests.equalConcentrationTest),
    tighter([50, 60], kappa),
    "asymptotic",
  ]),
  [
    "Fisher's equal concentration",
    several(tests.equalConcentrationTest, { method: "fisher" }),
    tighter([20, 25], 3),
    "asymptotic",
  ],
  ["Rao's directions", several(tests.raoHomogeneityTest), apart([40, 50], [4], 0.8), "asymptotic"],
  [
    "Rao's dispersions",
    several(tests.raoHomogeneityTest, { compare: "dispersions" }),
    tighter([100, 120], 2),
    "asymptotic",
  ],
  ...[1, 6].map((kappa) => [
    `Harrison-Kanji, κ = ${kappa}`,
    twoWay,
    factorial(kappa),
    "asymptotic",
  ]),
  ["Jammalamadaka-Sarma", paired("jammalamadaka-sarma"), linked(60, 2), "asymptotic"],
  ["Jammalamadaka-Sarma, small", paired("jammalamadaka-sarma"), linked(15, 2), "permutation"],
  ["Fisher-Lee, clear means", paired("fisher-lee"), linked(60, 6), "asymptotic"],
  ["Fisher-Lee, no means", paired("fisher-lee"), linked(60, 0), "simulation"],
  ["Fisher-Lee ranks", paired("rank"), linked(60, 2), "simulation"],
  ["Mardia", withLinear("mardia"), linked(50, 1), "asymptotic"],
  ["Mardia, small", withLinear("mardia"), linked(12, 1), "permutation"],
  ["Mardia ranks", withLinear("rank"), linked(50, 1), "asymptotic"],
];

const RADIANS = { turn: 0, angles: (x) => x, direction: (theta) => theta };
const inHours = (theta) => ((theta + 4) * 24) / TWO_PI;
const TURNED_HOURS = {
  turn: 4,
  angles: (x) => angles(x.map(inHours), { unit: "hours" }),
  direction: inHours,
};

describe.each(CASES)("%s", (name, run, design, route, { spread, ...bounds } = {}) => {
  const random = (purpose) => randomStream(1).split(name, purpose);
  // With 19 replicates a Monte Carlo test has a level of exactly 5%.
  const seeded = (seed, replicates = 19) =>
    spread ? { seed } : route === "exact" || route === "asymptotic" ? {} : { seed, replicates };
  const rejects = (r, effect) =>
    run(design(r, effect), RADIANS, undefined, seeded(r)).pValue <= 0.05;

  it("holds its 5% level", () => {
    const r = random("level");
    expectRate(() => rejects(r, 0), bounds);
  });

  it("rejects a plain alternative in at least half of 20 samples", () => {
    const r = random("power");
    expect(Array.from({ length: 20 }, () => rejects(r, 1)).filter(Boolean).length).toBeGreaterThan(
      9,
    );
  });

  it("is unchanged by a rotation and a change of unit", () => {
    const columns = design(random("frame"), 0);
    const [plain, turned] = [RADIANS, TURNED_HOURS].map((frame) =>
      run(columns, frame, undefined, seeded(1, 99)),
    );
    expect([plain.kind, plain.method]).toEqual(["hypothesis-test", route]);
    // The limit of the two-sample test is simulated from the first distinct angle, which has moved.
    if (name === "Watson two-sample in classes") expectClose(turned.statistic, plain.statistic);
    else expectClose(turned.pValue, plain.pValue, 1e-6);
  });

  it("counts weights as repeats", () => {
    const columns = design(random("weights"), 0);
    const weights = columns.map(someWeights);
    const repeats = columns.map((x, c) => repeat(x, weights[c]));
    const weighted = run(columns, RADIANS, weights, seeded(1, 99));
    const written = run(repeats, RADIANS, undefined, seeded(1, 99));
    expect([weighted.n, weighted.method]).toEqual([written.n, written.method]);
    expectClose([weighted.statistic, weighted.pValue], [written.statistic, written.pValue], 1e-6);
  });
});
