// Compiles the AssemblyScript beside this file. Run it after a change there, to rewrite the copy
// that core embeds: node tools/wasm/compile.js
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

export const EMBEDDED = new URL("../../packages/core/src/simd/binary.ts", import.meta.url);

const FLAGS = "-O3 --converge --noAssert --runtime stub --enable simd --importMemory".split(" ");

/** The text of the TypeScript module that holds the binary. */
export async function compile() {
  let binary;
  const { error, stderr } = await asc.main(
    ["assembly/index.ts", "--baseDir", import.meta.dirname, "-o", "out.wasm", ...FLAGS],
    { writeFile: (_, contents) => void (binary = contents) },
  );
  if (error) throw new Error(stderr.toString(), { cause: error });
  return `// Written by tools/wasm/compile.js from tools/wasm/assembly. Do not edit.

/** The WebAssembly module, in base 64. */
export const BINARY: string =
  "${Buffer.from(binary).toString("base64")}";
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(EMBEDDED, await compile());
