import { censoredDensity, censoredRelativeDensity, productLimit } from "@gyrestat/nonparametrics";
import { expect, it } from "vitest";
import { showHtml } from "../src/index.ts";

const exit = Array.from({ length: 60 }, (_, i) => i + 1);
const data = { exit, event: exit.map((time) => time <= 20) };
const tables = (value) => showHtml(value, { figure: false });

it("a survival curve is shown by a few of its steps, with its warnings", () => {
  const html = tables(productLimit(data));
  expect(html).toContain("not reached");
  expect(html).toContain("some event times");
  expect(html).toContain("It is not rescaled");
});

it("smooth estimates are shown with their mass", () => {
  for (const fit of [censoredDensity(data), censoredRelativeDensity(data, data)]) {
    expect(tables(fit)).toMatch(/mass<\/t.><td[^>]*>0\.3333/);
  }
});
