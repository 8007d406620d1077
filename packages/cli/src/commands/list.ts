import { gridText } from "@gyrestat/notebook";
import { Command } from "commander";
import { printJson } from "../output.ts";
import { knownReproductions } from "../reproductions.ts";

const LIST_FORMAT_VERSION = 1;

export function listCommand(): Command {
  return new Command("list")
    .description("list the papers that can be reproduced")
    .option("--json", "print JSON alone")
    .action(({ json }: { json?: boolean }) => {
      const papers = knownReproductions().map(({ key, title, citation, claims }) => ({
        key,
        title,
        citation,
        claims: claims.length,
        quickClaims: claims.filter(({ profile }) => profile === "quick").length,
      }));
      const rows = papers.map(({ key, quickClaims, claims, title }) => [
        key,
        quickClaims,
        claims,
        title,
      ]);
      if (json) printJson({ formatVersion: LIST_FORMAT_VERSION, papers });
      else
        console.log(gridText({ header: ["Paper", "Quick claims", "All claims", "Title"], rows }));
    });
}
