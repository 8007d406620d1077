import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { formatCsv } from "@gyrestat/data";
import { loadDataset } from "@gyrestat/datasets";
import { chromium } from "playwright-core";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { chromiumPath, gyrestat, project } from "./helpers.ts";

beforeEach(({ skip }) => skip(!chromiumPath && !process.env.CI, "Chromium is not installed."));

/** Opens a report with no network, and waits until its figures are drawn. */
async function open(path) {
  const browser = await chromium.launch({ executablePath: chromiumPath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on(
    "request",
    (request) =>
      !request.url().startsWith("file:") &&
      !request.url().startsWith("data:") &&
      troubles.push(request.url()),
  );
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector("body[data-drawn]", { timeout: 100_000 });
  expect(troubles).toEqual([]);
  const shapes = await page.$$eval(".gyrestat-figure", (figures) =>
    figures.map((figure) => figure.querySelectorAll(".trace path, .hm image").length),
  );
  expect(Math.min(...shapes)).toBeGreaterThan(0);
  return { page, figures: shapes.length };
}

it(
  "the report of Oliveira (2013) shows its figures and verdicts offline",
  { timeout: 400_000 },
  async () => {
    const folder = project();
    expect(
      (await gyrestat(["reproduce", "oliveira-2013", "--seed=2", "--out=out"], folder)).code,
    ).toBe(0);
    const { page, figures } = await open(join(folder, "out", "oliveira-2013", "report.html"));
    expect(figures).toBeGreaterThan(35);
    expect(await page.innerText("body")).toMatch(
      /Passed[^]*Figure 3\.16[^]*section-4\.2\.2\/lcv\s+32\.61996\s+32\.6\d+\s+±0\.1\s+reproduced/,
    );
  },
);

it("an analysis draws north at the top and east on the right", async () => {
  const folder = project();
  writeFileSync(join(folder, "wind.csv"), formatCsv(loadDataset("speed.wind2")));
  await gyrestat(["analyze", "wind.csv", "--angle=Direction", "--compass", "--out=out"], folder);
  const { page } = await open(join(folder, "out", "report.html"));
  const [north, east] = await Promise.all(
    ["N", "E"].map((label) => page.getByText(label, { exact: true }).first().boundingBox()),
  );
  expect(north.y).toBeLessThan(east.y);
  expect(north.x).toBeLessThan(east.x);
});
