import { formatNumber } from "@gyrestat/core/internal";
import { escapeHtml } from "@gyrestat/plot";
import type { ClaimValue } from "../claims/claim.ts";
import type { Status, Verdict } from "../claims/verdict.ts";
import { tally, tallyText } from "./report.ts";

export const STATUS_COLORS: Readonly<Record<Status, string>> = {
  reproduced: "#1a7f37",
  differs: "#b35900",
  skipped: "#6e7781",
  failed: "#cf222e",
};

/** A longer table starts folded, unless something in it failed. */
const LONGEST_OPEN = 12;

const valueText = (value: ClaimValue | null) =>
  typeof value === "number" ? formatNumber(value, 7) : String(value ?? "–");

/** One verdict on one line. */
export function verdictText({ status, id, actual, reason }: Verdict): string {
  return `${status} ${id}: ${reason ?? valueText(actual)}`;
}

function rowHtml({
  id,
  source,
  statement,
  origin,
  expected,
  pinned,
  actual,
  tolerance,
  toleranceReason,
  status,
  reason,
}: Verdict): string {
  const cell = (text: string, title = "") =>
    `<td title="${escapeHtml(title)}">${escapeHtml(text)}</td>`;
  return [
    "<tr>",
    cell(origin === "peer" ? `${id} (peer)` : id, source),
    cell(valueText(expected) + (pinned === undefined ? "" : `; pinned to ${valueText(pinned)}`)),
    cell(valueText(actual)),
    cell(tolerance === null ? "" : `±${formatNumber(tolerance, 2)}`, toleranceReason),
    `<td style="color: ${STATUS_COLORS[status]}; font-weight: 600">${status}</td>`,
    cell([statement?.replace(/(?<![.?])$/, "."), reason].filter(Boolean).join(" ")),
    "</tr>",
  ].join("");
}

/** Verdicts as a table under their tally. Hovering shows a claim's source and why its tolerance. */
export function verdictsHtml(verdicts: readonly Verdict[]): string {
  const counts = tally(verdicts);
  const open = verdicts.length <= LONGEST_OPEN || counts.failed > 0;
  const color =
    STATUS_COLORS[
      counts.failed > 0 ? "failed" : counts.reproduced > 0 ? "reproduced" : verdicts[0].status
    ];
  const groups = [...new Set(verdicts.map(({ id }) => id.split("/")[0]))];
  const summary = `${groups.length === 1 ? `${groups[0]}: ` : ""}${tallyText(counts)}`;
  const header = ["Claim", "Expected", "Ours", "Tolerance", "Verdict", ""]
    .map((name) => `<th>${name}</th>`)
    .join("");
  return `<details${open ? " open" : ""}><summary style="color: ${color}; font-weight: 600">${escapeHtml(summary)}</summary><table><tr>${header}</tr>${verdicts.map(rowHtml).join("")}</table></details>`;
}
