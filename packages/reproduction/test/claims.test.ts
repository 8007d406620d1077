import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { judge, openPaper, readReproduction } from "../src/index.ts";

const reason = "A test.";
const claim = {
  id: "a",
  source: "Table 1",
  origin: "paper",
  profile: "quick",
  expected: 10,
  tolerance: { absolute: 0.5, relative: 0.05, reason },
};
const verdict = (changes, seen, options = {}) =>
  judge({ ...claim, ...changes }, seen && { id: "a", ...seen }, { profile: "quick", ...options });

describe("verdicts", () => {
  it("add the parts of a tolerance", () => {
    expect(verdict({}, { value: 11 })).toMatchObject({ status: "reproduced", tolerance: 1 });
    expect(verdict({}, { value: 11.001 }).status).toBe("failed");
  });

  it("use a frequency's given deviation only where it exceeds the binomial one", () => {
    const tolerance = { monteCarlo: { replicates: 5000, standardErrors: 4, outOf: 1 }, reason };
    const widths = [0.1, 0.8].map(
      (standardDeviation) =>
        verdict({ expected: 0.5, standardDeviation, tolerance }, { value: 0.5, replicates: 5000 })
          .tolerance,
    );
    expect(widths).toEqual([expect.closeTo(0.04, 12), expect.closeTo(0.064, 12)]);
  });

  it("fail what is unchecked, not finite, or of another type", () => {
    expect(
      [undefined, { value: null }, { value: "10" }].map((seen) => verdict({}, seen).status),
    ).toEqual(Array(3).fill("failed"));
    expect([true, false].map((value) => verdict({ expected: true }, { value }).status)).toEqual([
      "reproduced",
      "failed",
    ]);
  });

  it("skip for the profile or absent data, unless strict", () => {
    expect(verdict({ profile: "full" }, undefined).status).toBe("skipped");
    expect(verdict({ profile: "full" }, undefined, { profile: "full" }).status).toBe("failed");
    expect(
      [false, true].map(
        (strict) => verdict({}, { value: null, absentData: "x" }, { strict }).status,
      ),
    ).toEqual(["skipped", "failed"]);
  });

  it("hold a claim that differs to its pinned value", () => {
    const differs = {
      expected: 20,
      tolerance: { absolute: 1, reason },
      reason: "A misprint.",
      source: "a peer",
    };
    expect(verdict({ differs }, { value: 20.5 })).toMatchObject({
      status: "differs",
      expected: 10,
      pinned: 20,
    });
    expect(verdict({ differs }, { value: 10 }).status).toBe("failed");
  });

  it("derive Monte Carlo tolerances from both runs, and refuse toothless ones", () => {
    const tolerance = { monteCarlo: { replicates: 200, standardErrors: 4 }, reason };
    expect(
      verdict({ tolerance, standardDeviation: 2 }, { value: 10, replicates: 200 }).tolerance,
    ).toBeCloseTo(0.8, 12);
    expect(
      verdict({ tolerance, standardDeviation: 20 }, { value: 10, replicates: 200 }).reason,
    ).toMatch(/over half/);
    expect(verdict({ tolerance, standardDeviation: 2 }, { value: 10 }).reason).toMatch(
      /bare number/,
    );
    const wild = { value: 5000, replicates: 200, standardDeviation: 70_000 };
    expect(verdict({ tolerance }, wild, { profile: "full" }).status).toBe("failed");
    const frequency = {
      expected: 0,
      tolerance: { monteCarlo: { ...tolerance.monteCarlo, outOf: 100 }, reason },
    };
    expect([2, 20].map((value) => verdict(frequency, { value, replicates: 200 }).status)).toEqual([
      "reproduced",
      "failed",
    ]);
    expect(verdict({ ...frequency, expected: 90 }, { value: 33, replicates: 3 }).status).toBe(
      "failed",
    );
  });
});

describe("claim files", () => {
  function folderWith(claims) {
    const folder = mkdtempSync(join(tmpdir(), "gyrestat-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, "claims"));
    writeFileSync(
      join(folder, "reproduction.json"),
      JSON.stringify({ formatVersion: 1, key: "k", title: "", citation: "" }),
    );
    writeFileSync(
      join(folder, "claims", "a.json"),
      JSON.stringify({ formatVersion: 1, tolerances: { t: claim.tolerance }, ...claims }),
    );
    return folder;
  }
  const table = {
    id: "table-1",
    source: "Table 1",
    tolerance: "t",
    profile: "full",
    columns: ["x", "y"],
    rows: { a: [1, [2, 0.5]], b: [3, null] },
  };

  it("make one claim of each cell, with overrides", () => {
    const folder = folderWith({
      tables: [{ ...table, overrides: [{ cells: ["*/y"], profile: "quick" }] }],
    });
    expect(
      readReproduction(folder).claims.map(({ id, expected, standardDeviation, profile }) => [
        id,
        expected,
        standardDeviation,
        profile,
      ]),
    ).toEqual([
      ["table-1/a/x", 1, undefined, "full"],
      ["table-1/a/y", 2, 0.5, "quick"],
      ["table-1/b/x", 3, undefined, "full"],
    ]);
    const paper = openPaper(folder);
    expect(["table-1/a", "table-1/b", "table"].map(paper.wants)).toEqual([true, false, false]);
    expect(() => paper.check("table-1/a", 1)).toThrow(/No claim/);
    expect(() => paper.check("table-2", 1)).toThrow(/No claim is declared as "table-2"/);
  });

  it.each([
    [{}, /no claims/],
    [{ formatVersion: 2 }, /Upgrade/],
    [{ claims: [claim, claim] }, /twice/],
    [{ claims: [{ ...claim, tolerance: undefined }] }, /needs a tolerance/],
    [{ claims: [{ ...claim, tolerance: "other" }] }, /unknown tolerance/],
    [{ claims: [{ ...claim, tolerence: 1 }] }, /tolerence/],
    [{ tables: [{ ...table, rows: { a: [1] } }] }, /1 cells for 2 columns/],
    [{ tables: [{ ...table, overrides: [{ cells: ["c/*"] }] }] }, /matches no cell/],
  ])("refuse a faulty file (%#)", (content, message) => {
    expect(() => readReproduction(folderWith(content))).toThrow(message);
  });
});
