export * from "./display/grid.ts";
export { sendDisplay } from "./display/send.ts";
export * from "./display/show.ts";
export * from "./notebook-html.ts";
export * from "./notebook.ts";
export type { KernelName, KernelOptions } from "./runner/kernel-process.ts";
export * from "./runner/run-notebook.ts";
