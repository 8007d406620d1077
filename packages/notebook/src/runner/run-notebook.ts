import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { GyrestatError, type JobOptions } from "@gyrestat/core";
import { checkNumber, reportProgress } from "@gyrestat/core/internal";
import { joinText, type Notebook, type NotebookCell, type Output } from "../notebook.ts";
import { connect, type KernelClient } from "./kernel-client.ts";
import { type KernelOptions, type KernelProcess, startKernelProcess } from "./kernel-process.ts";
import type { Message } from "./wire.ts";

export interface RunOptions extends KernelOptions, JobOptions {
  /** Seconds that any one cell may take; Infinity for no limit. Default 600. */
  readonly cellTimeout?: number;
}

/** Why a notebook stopped. */
export interface CellFailure {
  /** Counted from 1, over cells of every type. */
  readonly cell: number;
  readonly cause: "exception" | "type-error" | "timeout" | "kernel-died";
  readonly message: string;
}

export interface NotebookRun {
  /** With the outputs of every cell that ran. */
  readonly notebook: Notebook;
  readonly failure?: CellFailure;
}

const STARTUP_SECONDS = 120;
/** A port is free when chosen, but another kernel may take it before this one binds. */
const PORT_TAKEN = /address already in use|EADDRINUSE/i;
const PORT_RETRIES = 2;
/** How often to ask a starting kernel again, and to look at the clock and the abort signal. */
const POLL_MILLISECONDS = 250;
/** How tslab prints a compiler diagnostic: "3:14 - Type 'string' is not ...". */
const DIAGNOSTIC = /^(\S+ )?\d+:\d+ - /m;

/** The parts of a stack trace that are about tslab's own machinery and its compiled copy of the cell. */
const KERNEL_NOISE =
  /^evalmachine.*\n.*\n *\^+\n|^ +at .*(evalmachine|node:|[\\/]tslab[\\/]).*\n?/gm;

type Interruption = Omit<CellFailure, "cell">;

/** The result of `work`, unless the kernel dies, time runs out or the job is aborted first. */
async function watch<T>(
  work: () => Promise<T>,
  kernel: KernelProcess,
  seconds: number,
  job: JobOptions,
  repeat = false,
) {
  const deadline = Date.now() + 1000 * seconds;
  let outcome: { value: T } | Interruption | undefined;
  const attempt = () => work().then((value) => void (outcome ??= { value }));
  const death = kernel.ended.then(
    (message) => void (outcome ??= { cause: "kernel-died", message }),
  );
  let pending = Promise.race([attempt(), death]);
  while (outcome === undefined) {
    if (job.signal?.aborted) throw new GyrestatError("aborted", "The notebook was aborted.");
    if (Date.now() > deadline)
      return { cause: "timeout", message: `No answer within ${seconds} s.` } as const;
    await Promise.race([pending, sleep(POLL_MILLISECONDS)]);
    if (repeat && outcome === undefined) pending = Promise.race([pending, attempt()]);
  }
  return outcome;
}

/** Gathers the outputs of one cell, honouring updates and clearing as a notebook would. */
function outputCollector() {
  const entries: { output: Output; displayId?: unknown }[] = [];
  return {
    outputs: () => entries.map(({ output }) => output),
    add: ({ type, content }: Message) => {
      const { transient, ...fields } = content;
      const displayId = (transient as { display_id?: unknown } | undefined)?.display_id;
      const last = entries.at(-1);
      if (type === "clear_output") {
        entries.length = 0;
      } else if (type === "update_display_data") {
        for (const entry of entries)
          if (entry.displayId === displayId) entry.output = { ...entry.output, ...fields };
      } else if (
        type === "stream" &&
        last?.output.output_type === "stream" &&
        last.output.name === fields.name
      ) {
        last.output = { ...last.output, text: joinText(last.output.text) + String(fields.text) };
      } else if (["stream", "display_data", "execute_result", "error"].includes(type)) {
        entries.push({ output: { output_type: type, ...fields } as Output, displayId });
      }
    },
  };
}

/** tslab reports both type errors and exceptions as text on standard error. */
function diagnose(outputs: readonly Output[]): Interruption {
  const texts = outputs.map((output) => {
    if (output.output_type === "error") return `${output.ename}: ${output.evalue}`;
    return output.output_type === "stream" && output.name === "stderr" ? joinText(output.text) : "";
  });
  const message = stripVTControlCharacters(texts.join("")).replace(KERNEL_NOISE, "").trim();
  return { cause: DIAGNOSTIC.test(message) ? "type-error" : "exception", message };
}

async function runCells(
  notebook: Notebook,
  kernel: KernelProcess,
  client: KernelClient,
  options: RunOptions,
): Promise<NotebookRun> {
  const cells = notebook.cells.map((cell): NotebookCell =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  const runnable = [...cells.keys()].filter(
    (i) => cells[i].cell_type === "code" && joinText(cells[i].source).trim() !== "",
  );
  for (const [done, index] of runnable.entries()) {
    const collector = outputCollector();
    const request = {
      code: joinText(cells[index].source),
      silent: false,
      store_history: true,
      user_expressions: {},
      allow_stdin: false,
      stop_on_error: true,
    };
    const execute = () => client.request("execute_request", request, collector.add);
    const outcome = await watch(execute, kernel, options.cellTimeout ?? 600, options);
    const outputs = collector.outputs();
    cells[index] = { ...cells[index], outputs, execution_count: done + 1 };
    const trouble =
      "cause" in outcome ? outcome : outcome.value === "ok" ? undefined : diagnose(outputs);
    if (trouble)
      return { notebook: { ...notebook, cells }, failure: { cell: index + 1, ...trouble } };
    reportProgress(options, done + 1, runnable.length);
  }
  return { notebook: { ...notebook, cells } };
}

/**
 * Runs a notebook in a real kernel over the Jupyter protocol, with no Jupyter or Python, and stops at
 * the first cell that fails. The kernel and whatever it started are gone when this returns.
 *
 * @example
 * const { notebook, failure } = await runNotebook(readNotebook("wind.ipynb"), { cellTimeout: 60 });
 */
export async function runNotebook(
  notebook: Notebook,
  options: RunOptions = {},
): Promise<NotebookRun> {
  if (options.cellTimeout !== Infinity)
    checkNumber("cellTimeout", options.cellTimeout ?? 1, { above: 0 });
  return runInKernel(notebook, options, PORT_RETRIES);
}

async function runInKernel(
  notebook: Notebook,
  options: RunOptions,
  retries: number,
): Promise<NotebookRun> {
  const kernel = await startKernelProcess(options);
  let client: KernelClient | undefined;
  try {
    const connected = (client = await connect(kernel));
    // Output sent before our subscription takes hold is lost, so ask until an answer arrives whole.
    const greeting = await watch(
      () => connected.request("kernel_info_request", {}),
      kernel,
      STARTUP_SECONDS,
      options,
      true,
    );
    if (!("cause" in greeting)) return await runCells(notebook, kernel, connected, options);
    if (retries === 0 || !PORT_TAKEN.test(greeting.message))
      throw new GyrestatError("kernel-failure", `The kernel did not start. ${greeting.message}`);
  } finally {
    client?.close();
    await kernel.stop();
  }
  return runInKernel(notebook, options, retries - 1);
}

const CAUSES: Readonly<Record<CellFailure["cause"], string>> = {
  exception: "threw an exception",
  "type-error": "has a type error",
  timeout: "timed out",
  "kernel-died": "was running when the kernel died",
};

/** A failure in words. */
export function describeFailure({ cell, cause, message }: CellFailure): string {
  return `Cell ${cell} ${CAUSES[cause]}: ${message}`;
}
