// What `npm start` shows: one paper reproduced, and one real file analysed.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { main } from "@gyrestat/cli";
import { formatCsv } from "@gyrestat/data";
import { loadDataset } from "@gyrestat/datasets";

const papers = join("reports", "start");
const wind = join(papers, "wind");
const file = join(wind, "speed.wind.csv");

const reproduced = await main(["reproduce", "oliveira-2013", "--out", papers]);

mkdirSync(wind, { recursive: true });
writeFileSync(file, formatCsv(loadDataset("speed.wind")));
const columns = ["--angle", "Direction", "--unit", "degrees", "--compass", "--value", "Speed"];
console.error("analysing the wind record...");
const analysed = await main(["analyze", file, ...columns, "--out", wind]);

process.exitCode = Math.max(reproduced, analysed);
