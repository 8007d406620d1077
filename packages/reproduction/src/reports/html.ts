import { gridHtml, notebookHtml } from "@gyrestat/notebook";
import { escapeHtml, htmlPage } from "@gyrestat/plot";
import type { PaperRun } from "../reproduce.ts";
import { type PaperReport, tallyText } from "./report.ts";
import { STATUS_COLORS, verdictsHtml } from "./verdict-table.ts";

function outcomeHtml(passed: boolean): string {
  return `<strong style="color: ${STATUS_COLORS[passed ? "reproduced" : "failed"]}">${passed ? "Passed" : "Failed"}</strong>`;
}

/** One paper's report: the totals, whatever did not reproduce, and then the notebooks as they ran. */
export function paperHtml({ report, notebooks }: PaperRun): string {
  const { key, title, citation, profile, seed, seconds, passed, errors, totals, claims } = report;
  const section = (status: string, heading: string) => {
    const verdicts = claims.filter((claim) => claim.status === status);
    return verdicts.length > 0 ? `<h3>${heading}</h3>${verdictsHtml(verdicts)}` : "";
  };
  const body = [
    `<p>${outcomeHtml(passed)}: ${escapeHtml(key)}, ${profile} profile, seed ${seed}, ${seconds.toFixed(0)} s.<br>${escapeHtml(citation)}</p>`,
    gridHtml({
      rows: [
        ["Printed in the paper", tallyText(totals.paper)],
        ["Independent values", tallyText(totals.peer)],
      ],
    }),
    ...errors.map((error) => `<pre class="error">${escapeHtml(error)}</pre>`),
    section("failed", "Failed"),
    section("differs", "Known to differ from the print"),
    ...Object.values(notebooks).map(notebookHtml),
    section("skipped", "Not run"),
  ];
  return htmlPage(body.join("\n"), { title });
}

/** The page that links to each paper's report. */
export function indexHtml(papers: readonly PaperReport[]): string {
  const rows = papers.map(
    ({ key, title, passed, totals }) =>
      `<tr><td><a href="${key}/report.html">${key}</a></td><td>${escapeHtml(title)}</td><td>${outcomeHtml(passed)}</td><td>${tallyText(totals.paper)}</td><td>${tallyText(totals.peer)}</td></tr>`,
  );
  const header =
    "<tr><th>Paper</th><th></th><th></th><th>Printed claims</th><th>Independent values</th></tr>";
  return htmlPage(`<h1>Reproductions</h1><table>${header}${rows.join("")}</table>`, {
    title: "Reproductions",
  });
}
