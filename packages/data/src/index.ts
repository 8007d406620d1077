export * from "./angle-column.ts";
export * from "./csv.ts";
export type { Cell, DecimalMark } from "./numbers.ts";
export * from "./read-table.ts";
export { Table, type TableOptions } from "./table.ts";
