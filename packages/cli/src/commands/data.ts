import { fetchDataset, type FetchedDataset, listDatasets } from "@gyrestat/datasets";
import { gridText } from "@gyrestat/notebook";
import { Command } from "commander";
import { printJson } from "../output.ts";

const DATA_FORMAT_VERSION = 1;

async function fetchAll(
  asked: readonly string[],
  { mirror, json }: { mirror?: string; json?: boolean },
): Promise<void> {
  const known = listDatasets();
  const downloads = known.filter(({ origin }) => origin === "download").map(({ name }) => name);
  const onDownload = (address: string) => console.error(`Getting ${address}`);
  const datasets: FetchedDataset[] = [];
  for (const name of asked.length > 0 ? asked : downloads) {
    const fetched = await fetchDataset(name, { mirror, onDownload });
    datasets.push(fetched);
    if (json) continue;
    console.log(`${name}: ${fetched.status}${fetched.path ? ` (${fetched.path})` : ""}`);
    const info = known.find((one) => one.name === name);
    if (info) console.log(`  ${info.credit}\n  Terms: ${info.licence}`);
  }
  if (json) printJson({ formatVersion: DATA_FORMAT_VERSION, datasets });
}

function list({ json }: { json?: boolean }): void {
  const datasets = listDatasets();
  const rows = datasets.map(({ name, origin, present, description }) => [
    name,
    origin,
    present,
    description,
  ]);
  if (json) printJson({ formatVersion: DATA_FORMAT_VERSION, datasets });
  else console.log(gridText({ header: ["Set", "Origin", "Present", "Description"], rows }));
}

/** Subcommands take the settings of `program`, so that their errors give our exit code too. */
export function dataCommand(program: Command): Command {
  const data = new Command("data")
    .copyInheritedSettings(program)
    .description("list and download the published data sets");
  data
    .command("list")
    .description("list the data sets, and which are on this machine")
    .option("--json", "print JSON alone")
    .action(list);
  data
    .command("fetch")
    .description("download data sets that do not come with gyrestat")
    .argument("[names...]", "the sets (default: all that can be downloaded)")
    .option("--mirror <url-or-folder>", "take the source files from here instead")
    .option("--json", "print JSON alone")
    .action(fetchAll);
  return data;
}
