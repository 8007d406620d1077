export * from "./angle-column.ts";
export * from "./csv.ts";
export { type Cell, type DecimalMark, looksLikeMissingCode } from "./numbers.ts";
export * from "./read-table.ts";
export { Table, type TableOptions } from "./table.ts";
