// Starts tslab with its compiler's file watching off. tslab has room for one pending timer, and a
// file that appears where an import was once looked for takes it: every later cell then fails with
// "Unexpected pending rebuildTimer". A run from top to bottom has nothing to watch for anyway.
import { createRequire } from "node:module";

const program = createRequire(import.meta.url).resolve("tslab/bin/tslab");
const requireAsTslab = createRequire(program);
const { sys } = requireAsTslab("@tslab/typescript-for-tslab") as { sys: Record<string, unknown> };
sys.watchFile = sys.watchDirectory = () => ({ close: () => undefined });

// When one of its ports is taken, tslab logs that and then waits for ever.
process.on("unhandledRejection", (reason) => {
  const { code, address } = (reason ?? {}) as { code?: unknown; address?: unknown };
  if (code !== "EADDRINUSE" || !String(address).startsWith("tcp://")) return;
  console.error(`${code}: ${String(address)}`);
  process.exit(1);
});

process.argv[1] = program;
requireAsTslab(program);
