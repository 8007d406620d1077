// Stands between the runner and a kernel, as the leader of their process group. However the runner
// ends, even by SIGKILL, its pipe to our input closes, and we remove the connection file
// and take the whole group down.
import { spawn, spawnSync } from "node:child_process";
import { rmSync, writeSync } from "node:fs";

const [folder, command, ...args] = process.argv.slice(2);

function killGroup(): void {
  rmSync(folder, { recursive: true, force: true });
  if (process.platform === "win32")
    spawnSync("taskkill", ["/pid", String(process.pid), "/t", "/f"]);
  else process.kill(-process.pid, "SIGKILL");
}

function reportEnd(how: string): void {
  try {
    writeSync(process.stderr.fd, `\nThe kernel ${how}.`);
  } finally {
    killGroup();
  }
}

spawn(command, args, { stdio: ["ignore", "ignore", "inherit"] })
  .on("error", (error) => reportEnd(`could not be started: ${error.message}`))
  .on("exit", (code, signal) =>
    reportEnd(signal ? `was killed by ${signal}` : `exited with code ${code}`),
  );
process.stdin.on("close", killGroup).resume();
