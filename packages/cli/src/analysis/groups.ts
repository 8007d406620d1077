import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";

/** More labels than this mean that the column is a measurement, not a grouping. */
const MOST_GROUPS = 50;

const bare = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s.,;]+(?!\d)/g, "");

/**
 * The labels of column `by` that have angles, in order, and what is suspect about them. `setAside`
 * holds the labels of rows that were taken out beforehand.
 */
export function findGroups(
  by: string | undefined,
  labels: readonly (string | null)[],
  droppedRows: readonly number[],
  setAside: readonly (string | null)[],
): { names: string[]; warnings: string[] } {
  const dropped = new Set(droppedRows);
  const labelled = labels.filter((_, row) => !dropped.has(row));
  const names = [...new Set(labelled)].filter((label) => label !== null);
  if (names.length > MOST_GROUPS) {
    throw new GyrestatError(
      "invalid-argument",
      `Column ${quote(by)} has ${names.length} different values, and --by takes at most ${MOST_GROUPS}.`,
    );
  }
  const warnings: string[] = [];
  const emptied = [...new Set([...labels, ...setAside])].filter(
    (label) => label !== null && !names.includes(label),
  );
  if (emptied.length > 0) {
    const listed = emptied.slice(0, MOST_GROUPS).map(quote).join(", ");
    warnings.push(`${emptied.length} groups have no angles: ${listed}.`);
  }
  const unlabelled = labelled.filter((label) => label === null).length;
  if (unlabelled > 0)
    warnings.push(`${unlabelled} rows have no ${quote(by)}, and are in no group.`);
  if (new Set(names.map(bare)).size < names.length) {
    warnings.push(
      `Some values of ${quote(by)} differ only in case or punctuation, and are separate groups.`,
    );
  }
  return { names: names.sort(new Intl.Collator("en", { numeric: true }).compare), warnings };
}
