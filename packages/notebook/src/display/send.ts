import { realpathSync } from "node:fs";
import { createRequire } from "node:module";

export const PLOTLY_MIME = "application/vnd.plotly.v1+json";

interface Tslab {
  readonly display: { raw(mime: string, value: unknown): void };
}

interface DenoGlobal {
  readonly jupyter: { display(bundle: object, options: { raw: true }): unknown };
}

/** The running kernel's own copy of tslab; another copy would have no channel to the notebook. */
function tslabKernel(): Tslab | undefined {
  const [, script = "", command] = process.argv;
  if (command !== "kernel" || !script.includes("tslab")) return undefined;
  return createRequire(realpathSync(script))("tslab") as Tslab;
}

function denoKernel(): DenoGlobal["jupyter"] | undefined {
  try {
    return (globalThis as { Deno?: DenoGlobal }).Deno?.jupyter;
  } catch {
    // Deno throws on this property outside its kernel.
    return undefined;
  }
}

/** Sends one output to the notebook. Outside a kernel it prints `text`, if there is any. */
export function sendDisplay(mime: string, value: unknown, text?: string): void {
  const deno = denoKernel();
  const tslab = deno ? undefined : tslabKernel();
  if (deno) deno.display({ [mime]: value }, { raw: true });
  else if (tslab) tslab.display.raw(mime, value);
  else if (text !== undefined) console.log(text);
}
