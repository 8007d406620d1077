// Runs a built program of the workspace, after installing and building if need be.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "./prepare.js";

// npm starts its scripts in the root, but relative paths should mean what the caller meant.
process.chdir(process.env.INIT_CWD ?? ".");
const [program] = process.argv.splice(2, 1);
await import(pathToFileURL(join(ROOT, program)).href);
