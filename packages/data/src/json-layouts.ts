import { GyrestatError } from "@gyrestat/core";
import { quote } from "@gyrestat/core/internal";
import { checkShape } from "./limits.ts";
import { type Cell, detectDecimal, tidy } from "./numbers.ts";
import { type RecordOptions, tableFromRecords } from "./records.ts";
import { findName, foldName, Table } from "./table.ts";

type Fields = Readonly<Record<string, unknown>>;
type Columns = (readonly [string, Cell[]])[];

interface Source {
  readonly notes: readonly string[];
  /** In JSON Lines, the line of each record. */
  readonly lines?: readonly number[];
}

/** Objects nested deeper than this within a record are not made into columns. */
const DEEPEST_FIELD = 4;
/** How many keys may wrap the table. */
const DEEPEST_TABLE = 3;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isScalar = (value: unknown) => typeof value !== "object" || value === null;
const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const isIndexed = (value: unknown): value is Fields =>
  isFields(value) && Object.keys(value).every((key) => /^\d+$/.test(key));

function cellOf(value: unknown): Cell {
  // As text, an infinity is refused with its place.
  if (typeof value === "boolean" || value === Infinity || value === -Infinity) return String(value);
  if (typeof value === "number" || typeof value === "string") return value;
  return isScalar(value) ? null : `(${quote(value)})`;
}

/** The fields of records as columns. A nested field is named by its path, such as wind.speed. */
function recordColumns(records: readonly unknown[], placeOf: (row: number) => string): Columns {
  const columns: Columns = [];
  const byKey = new Map<string, Cell[]>();
  const byFolded = new Map<string, Cell[]>();
  function columnOf(key: string, row: number): Cell[] {
    // A key spelt another way in a later record is the same column, unless that record has both.
    let cells = byFolded.get(foldName(key));
    if (!cells || cells.length > row) {
      cells = [];
      checkShape(records.length, columns.push([tidy(key), cells]));
      byFolded.set(foldName(key), cells);
    }
    byKey.set(key, cells);
    return cells;
  }
  function add(fields: Fields, row: number, prefix: string, depth: number): void {
    for (const [field, value] of Object.entries(fields)) {
      const key = prefix + field;
      if (isFields(value) && depth < DEEPEST_FIELD) {
        add(value, row, `${key}.`, depth + 1);
        continue;
      }
      const cells = byKey.get(key) ?? columnOf(key, row);
      if (cells.length > row)
        throw new GyrestatError("invalid-file", `${placeOf(row)} has ${quote(key)} twice.`);
      while (cells.length < row) cells.push(null);
      cells.push(cellOf(value));
    }
  }
  records.forEach((record, row) => {
    if (isFields(record)) add(record, row, "", 0);
    else if (record !== null) {
      throw new GyrestatError(
        "invalid-file",
        `${placeOf(row)} is ${quote(record)}, but the other records are objects.`,
      );
    }
  });
  for (const [, cells] of columns) while (cells.length < records.length) cells.push(null);
  return columns;
}

/** A way to build the table that a value holds, if it holds one. */
function layoutOf(
  value: unknown,
  options: RecordOptions,
  source: Source,
): (() => Table) | undefined {
  const { lines, notes } = source;
  const rowName = lines ? "Line" : "Record";
  const lineOf = (row: number) => lines?.[row] ?? row + 1;
  function fromColumns(columns: Columns): Table {
    checkShape(columns.at(0)?.[1].length ?? 0, columns.length);
    const decimal = options.decimal ?? detectDecimal(columns.map(([, cells]) => cells));
    const { missingCodes } = options;
    return new Table(columns, { missingCodes, decimal, lines, rowName, warnings: notes });
  }
  const fromRecords = (records: readonly unknown[]) => () =>
    fromColumns(recordColumns(records, (row) => `${rowName} ${lineOf(row)}`));
  const fromRows = (rows: readonly unknown[][], first: number) => () =>
    tableFromRecords(
      rows.map((cells, row) => ({ cells: cells.map(cellOf), line: lineOf(row) + first })),
      options,
      { notes, rowName },
    );

  if (isList(value)) {
    if (value.some(isFields)) return fromRecords(value);
    return value.length > 0 && value.every(isList) ? fromRows(value, 0) : undefined;
  }
  if (!isFields(value)) return undefined;
  const { columns, data } = value;
  if (isList(columns) && columns.every(isScalar) && isList(data) && data.every(isList))
    return fromRows([columns, ...data], -1);
  const entries = Object.entries(value);
  const lists = entries.filter(
    (entry): entry is [string, unknown[]] => isList(entry[1]) && entry[1].every(isScalar),
  );
  if (lists.some(([, list]) => list.length > 0))
    return () => fromColumns(lists.map(([name, list]) => [tidy(name), list.map(cellOf)]));
  if (entries.length === 0) return undefined;
  // pandas keys the cells of each column, or else each record, by row number.
  if (entries.every(([, cells]) => isIndexed(cells) && Object.values(cells).every(isScalar))) {
    const keyed = entries as [string, Fields][];
    const rows = [...new Set(keyed.flatMap(([, cells]) => Object.keys(cells)))];
    return () =>
      fromColumns(
        keyed.map(([name, cells]) => [tidy(name), rows.map((row) => cellOf(cells[row]))]),
      );
  }
  const records = Object.values(value);
  const flat = (record: unknown) => isFields(record) && Object.values(record).every(isScalar);
  if (isIndexed(value) && records.every(flat)) return fromRecords(records);
  return undefined;
}

/** Every table within a value, with the keys that lead to it. */
function findTables(
  value: unknown,
  options: RecordOptions,
  source: Source,
  path: readonly string[] = [],
): { path: readonly string[]; build: () => Table }[] {
  const build = layoutOf(value, options, source);
  if (!isFields(value) || path.length >= DEEPEST_TABLE) return build ? [{ path, build }] : [];
  if (build && isList(value.columns) && isList(value.data)) return [{ path, build }];
  const inner = Object.entries(value).flatMap(([key, field]) =>
    findTables(field, options, source, [...path, key]),
  );
  return build ? [{ path, build }, ...inner] : inner;
}

/** The table in parsed JSON: records, columns or rows, alone or under a key. */
export function tableFromJson(value: unknown, options: RecordOptions, source: Source): Table {
  const found = findTables(value, options, source);
  if (found.length === 1) return found[0].build();
  if (found.length === 0) {
    if (isFields(value) && Object.keys(value).length > 0 && Object.values(value).every(isScalar))
      return tableFromJson([value], options, source);
    throw new GyrestatError(
      isList(value) && value.length === 0 ? "empty-input" : "invalid-file",
      'The JSON holds no table. Give records, as in [{ "dir": 10 }], or columns, as in { "dir": [10] }.',
    );
  }
  const failures: unknown[] = [];
  const tables = found.flatMap(({ path, build }) => {
    try {
      return [{ path, table: build() }];
    } catch (error) {
      // What lies beside the table, such as a list of units, need not be a sound one.
      failures.push(error);
      return [];
    }
  });
  const wanted = options.columns ?? [];
  const fitting = tables.filter(({ table }) =>
    wanted.every((name) => findName(table.names, name).length > 0),
  );
  if (fitting.length === 1 && (wanted.length > 0 || failures.length === 0)) return fitting[0].table;
  if (fitting.length <= 1 && failures.length > 0) throw failures[0];
  const places = (fitting.length > 0 ? fitting : tables)
    .map(({ path }) => (path.length > 0 ? quote(path.join(".")) : "the top"))
    .join(", ");
  throw new GyrestatError(
    "invalid-file",
    fitting.length > 0
      ? `The JSON holds several tables, at ${places}. Name columns that only one has, or save that one alone.`
      : `None of the tables in the JSON, at ${places}, has the columns ${wanted.map(quote).join(", ")}.`,
  );
}
