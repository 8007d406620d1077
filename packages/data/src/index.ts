export * from "./angle-column.ts";
export * from "./data-frame.ts";
export { formatCsv } from "./format-csv.ts";
export { FILE_LIMITS } from "./limits.ts";
export { type Cell, type DecimalMark, looksLikeMissingCode } from "./numbers.ts";
export * from "./read-table.ts";
export { Table, type TableOptions } from "./table.ts";
export type { Cycle, TimestampOptions } from "./timestamp-column.ts";
export type { DateOrder } from "./timestamp-notation.ts";
