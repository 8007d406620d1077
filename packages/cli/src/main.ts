import { readFileSync } from "node:fs";
import { GyrestatError } from "@gyrestat/core";
import { terminalText } from "@gyrestat/notebook";
import { Command, CommanderError } from "commander";
import { analyzeCommand } from "./commands/analyze.ts";
import { dataCommand } from "./commands/data.ts";
import { listCommand } from "./commands/list.ts";
import { reproduceCommand } from "./commands/reproduce.ts";
import { EXIT, type Finish } from "./exit.ts";

/** Runs the gyrestat command with the given arguments, and returns its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  const { version } = JSON.parse(
    readFileSync(new URL("../package.json", import.meta.url), "utf8"),
  ) as { version: string };
  let code: number = EXIT.fine;
  const finish: Finish = (outcome) => void (code = outcome);
  const program = new Command("gyrestat")
    .description("Directional statistics, checked against the papers.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help for usage.");
  for (const command of [
    analyzeCommand(),
    reproduceCommand(finish),
    listCommand(),
    dataCommand(program),
  ]) {
    program.addCommand(command.copyInheritedSettings(program));
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
    // A system error, such as an output folder that cannot be written, is the user's to mend too.
    if (!(error instanceof GyrestatError || (error instanceof Error && "syscall" in error)))
      throw error;
    console.error(`error: ${error.message.split("\n").map(terminalText).join("\n")}`);
    return EXIT.badInput;
  }
}
