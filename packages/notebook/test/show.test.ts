import { angles } from "@gyrestat/core";
import { Table } from "@gyrestat/data";
import { expect, it, vi } from "vitest";
import { createNotebook, notebookHtml, show, showHtml } from "../src/index.ts";

it("outside a kernel, show prints the summary and its warnings", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  show({
    kind: "some-result",
    resultantLength: 0.123456789,
    parts: [{ mu: 1 }],
    warnings: ["Careful."],
  });
  expect(log.mock.calls[0][0]).toBe(
    "Some result\n  resultant length  0.12346\nparts\n  mu\n  1\nWarning: Careful.",
  );
  log.mockRestore();
});

it("tables are escaped and cut short, and angles come with their rose", () => {
  const html = showHtml(new Table({ "<b>": Array.from({ length: 30 }, (_, i) => i) }));
  expect(html).toContain("&lt;b&gt;");
  expect(html).toContain("First 10 of 30 rows");
  expect(showHtml(angles([1, 2]))).toContain("barpolar");
  expect(showHtml(angles([1, 2]), { figure: false })).not.toContain("barpolar");
});

it("every frame of a result reads as one phrase", () => {
  const responseFrame = angles([1], { unit: "hours" }).frame;
  expect(showHtml({ kind: "some-fit", responseFrame })).toContain("hours, clock");
});

it("a notebook renders its markdown, and its code as text", () => {
  const html = notebookHtml(createNotebook([{ markdown: "# Title" }, { code: "a < b" }]));
  expect(html).toContain("<h1>Title</h1>");
  expect(html).toContain("a &lt; b");
});
