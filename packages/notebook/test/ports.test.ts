import { createServer } from "node:net";
import { expect, it, onTestFinished, vi } from "vitest";
// The built copy, since it starts its supervisor as a script.
import * as actual from "../dist/runner/kernel-process.js";
import { createNotebook } from "../src/notebook.ts";
import { startKernelProcess } from "../src/runner/kernel-process.ts";
import { runNotebook } from "../src/runner/run-notebook.ts";

vi.mock("../src/runner/kernel-process.ts");

it("starts another kernel when a port is taken before the first can bind it", async () => {
  startKernelProcess.mockImplementation(actual.startKernelProcess);
  const squatter = createServer((socket) => socket.destroy());
  onTestFinished(() => void squatter.close());
  startKernelProcess.mockImplementationOnce(async (options) => {
    const kernel = await actual.startKernelProcess(options);
    const { hostname, port } = new URL(kernel.shell);
    squatter.listen(Number(port), hostname);
    return kernel;
  });
  const { notebook } = await runNotebook(createNotebook([{ code: "console.log(6 * 7)" }]));
  expect(JSON.stringify(notebook.cells[0].outputs)).toContain("42");
  expect(startKernelProcess).toHaveBeenCalledTimes(2);
});
