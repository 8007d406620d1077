import { bimodalityTest, drawsFrom } from "@gyrestat/bayesian";
import { parseResult } from "@gyrestat/core";
import { clusterCurves } from "@gyrestat/models";
import { expect, it } from "vitest";
import { showHtml } from "../src/index.ts";

const tables = (value) => showHtml(value, { figure: false });

it("raw draws are shown by their summary, with its warnings", () => {
  const html = tables(drawsFrom({ x: [Array.from({ length: 40 }, (_, t) => t)] }));
  expect(html).toContain("1 × 40 draws");
  expect(html).toContain("<th>97.5%</th>");
  expect(html).toContain("The chains disagree about x");
});

it("a test and a clustering show their findings and not their bulk, saved or not", () => {
  const test = bimodalityTest([0, 1, 2, 8, 9], { draws: 200 });
  const clustering = clusterCurves({ a: [5, 2, 1, 2], b: [6, 2, 1, 2], c: [1, 2, 5, 2] });
  expect(tables(test)).toMatch(/bayes factor for two modes<\/th><td>[\d.]+ ± /);
  expect(tables(clustering)).toContain("<td>a, b</td>");
  for (const result of [test, clustering, clustering.tree]) {
    expect(tables(result).length).toBeLessThan(3000);
    expect(showHtml(parseResult(JSON.stringify(result)))).toContain(tables(result));
    expect(showHtml(parseResult(JSON.stringify(result)))).toContain("scatter");
  }
});
