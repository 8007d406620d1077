import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { choose } from "@gyrestat/core/internal";

export type KernelName = "tslab" | "deno";

export interface KernelOptions {
  /** Default: `tslab`. `deno` needs Deno on the PATH. */
  readonly kernel?: KernelName;
  /** The folder that cells run in, and resolve their imports from. */
  readonly cwd?: string;
  /** Added to the kernel's environment. */
  readonly env?: Readonly<Record<string, string>>;
}

/** A kernel that has been started, though it may not be listening yet. */
export interface KernelProcess {
  readonly key: string;
  readonly shell: string;
  readonly iopub: string;
  /** Resolves when the kernel has ended, with the last that it wrote to standard error. */
  readonly ended: Promise<string>;
  /** Ends the kernel and every process that it started. */
  stop(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"];
const KEPT_CHARACTERS = 2000;
/** A process that left the kernel's group could hold its standard error open for ever. */
const DRAIN_MILLISECONDS = 500;

const script = (name: string) => fileURLToPath(new URL(name, import.meta.url));

const COMMANDS: Readonly<Record<KernelName, (connectionFile: string) => string[]>> = {
  tslab: (file) => [process.execPath, script("tslab-kernel.js"), "kernel", "--config-path", file],
  deno: (file) => ["deno", "jupyter", "--kernel", "--conn", file],
};

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts a kernel on loopback ports, under a supervisor that outlives neither it nor us. */
export async function startKernelProcess({
  kernel = "tslab",
  cwd,
  env,
}: KernelOptions): Promise<KernelProcess> {
  const command = choose("kernel", kernel, COMMANDS);
  const ports = await freePorts(CHANNELS.length);
  const key = randomUUID();
  const folder = mkdtempSync(join(tmpdir(), "gyrestat-kernel-"));
  const file = join(folder, "connection.json");
  const portFields = Object.fromEntries(
    CHANNELS.map((channel, i) => [`${channel}_port`, ports[i]]),
  );
  writeFileSync(
    file,
    JSON.stringify({
      transport: "tcp",
      ip: LOOPBACK,
      signature_scheme: "hmac-sha256",
      key,
      ...portFields,
    }),
  );

  const child = spawn(process.execPath, [script("supervisor.js"), folder, ...command(file)], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
    windowsHide: true,
    stdio: ["pipe", "ignore", "pipe"],
  });
  let lastWords = "";
  child.stderr.on(
    "data",
    (chunk) => (lastWords = (lastWords + String(chunk)).slice(-KEPT_CHARACTERS)),
  );
  child.on("exit", () => setTimeout(() => child.stderr.destroy(), DRAIN_MILLISECONDS).unref());
  const ended = new Promise<string>((resolve) => {
    child
      .on("close", () => resolve(lastWords.trim()))
      .on("error", (error) => resolve(error.message));
  });
  return {
    key,
    shell: `tcp://${LOOPBACK}:${ports[0]}`,
    iopub: `tcp://${LOOPBACK}:${ports[1]}`,
    ended,
    async stop() {
      child.stdin.destroy();
      await ended;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
