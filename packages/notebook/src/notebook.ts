import { readFileSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";

/** Text that nbformat may store whole or split into lines. */
export type Text = string | readonly string[];

export type Output =
  | { readonly output_type: "stream"; readonly name: string; readonly text: Text }
  | {
      readonly output_type: "error";
      readonly ename: string;
      readonly evalue: string;
      readonly traceback: readonly string[];
    }
  | {
      readonly output_type: "display_data" | "execute_result";
      readonly data: Readonly<Record<string, unknown>>;
      readonly metadata: object;
      readonly execution_count?: number;
    };

export interface NotebookCell {
  readonly cell_type: "code" | "markdown" | "raw";
  readonly source: Text;
  readonly metadata: object;
  readonly outputs?: readonly Output[];
  readonly execution_count?: number | null;
}

/** A Jupyter notebook, in nbformat 4. */
export interface Notebook {
  readonly cells: readonly NotebookCell[];
  readonly metadata: object;
  readonly nbformat: number;
  readonly nbformat_minor: number;
}

/** Stored text as one string. */
export function joinText(text: Text): string {
  return typeof text === "string" ? text : text.join("");
}

/** A new TypeScript notebook for the tslab kernel. */
export function createNotebook(
  cells: readonly ({ readonly markdown: string } | { readonly code: string })[],
): Notebook {
  const lines = (text: string) => text.split(/(?<=\n)/);
  return {
    cells: cells.map((cell) =>
      "code" in cell
        ? {
            cell_type: "code",
            execution_count: null,
            metadata: {},
            outputs: [],
            source: lines(cell.code),
          }
        : { cell_type: "markdown", metadata: {}, source: lines(cell.markdown) },
    ),
    metadata: {
      kernelspec: { display_name: "TypeScript", language: "typescript", name: "tslab" },
      language_info: { name: "typescript", file_extension: ".ts", mimetype: "text/typescript" },
    },
    nbformat: 4,
    nbformat_minor: 4,
  };
}

/** The text of a notebook file, laid out as Jupyter saves it. */
export function formatNotebook(notebook: Notebook): string {
  return `${JSON.stringify(notebook, null, 1)}\n`;
}

/** Reads a notebook file. */
export function readNotebook(path: string): Notebook {
  try {
    const notebook = JSON.parse(readFileSync(path, "utf8")) as Notebook;
    if (notebook.nbformat !== 4) throw new Error("its nbformat is not 4");
    notebook.cells.forEach((cell) => joinText(cell.source));
    return notebook;
  } catch (cause) {
    throw new GyrestatError(
      "invalid-file",
      `Cannot read the notebook ${path}: ${messageOf(cause)}`,
      { cause },
    );
  }
}
