import { createRequire } from "node:module";
import type AdmZip from "adm-zip";
import { refuseFormat } from "./file-kinds.ts";
import { checkLimit } from "./limits.ts";

/** The start of a cell whose formula is followed by no value, or by an empty one. */
const BARE_FORMULA =
  /<((?:\w+:)?c) ([^<>]*)>(?=\s*<(?:\w+:)?f\b[^<>]*>(?:[^<]*<\/(?:\w+:)?f>)?\s*(<(?:\w+:)?v ?(?:\/>|><\/(?:\w+:)?v>)\s*)?<\/\1>)/g;
const CELL_TYPE = /\bt="\w+"/;

/** SheetJS reads a formula with no saved result as 0, unless its cell is declared a number. */
function declareBareFormulas(xml: string): string {
  return xml.replace(BARE_FORMULA, (start, tag: string, attributes: string, empty?: string) =>
    // An empty value with a type is a real result: the empty text.
    empty && CELL_TYPE.test(attributes)
      ? start
      : `<${tag} ${attributes.replace(CELL_TYPE, "")} t="n">`,
  );
}

/**
 * An xlsx file made safe for SheetJS, which checks neither what an archive is, nor its checksums, nor
 * its unpacked size. No part is unpacked beyond its declared size, so that size cannot lie.
 */
export function vetArchive(bytes: Buffer): Buffer {
  const Zip = createRequire(import.meta.url)("adm-zip") as typeof AdmZip;
  const archive = new Zip(bytes);
  const parts = archive.getEntries();
  const has = (pattern: RegExp) => parts.some(({ entryName }) => pattern.test(entryName));
  if (has(/^content\.xml$/)) refuseFormat("an OpenDocument file (.ods)");
  if (has(/workbook\.bin$/)) refuseFormat("a binary Excel file (.xlsb)");
  if (!has(/workbook\d*\.xml$/i)) refuseFormat("a zip archive with no workbook in it");
  const unpacked = parts.reduce((total, { header }) => total + header.size, 0);
  checkLimit("bytes", unpacked, "unpacks to");

  let changed = false;
  for (const part of parts) {
    const data = part.getData();
    if (!/sheet[^/]*\.xml$/i.test(part.entryName) || !data.includes("f>")) continue;
    const xml = data.toString("latin1");
    const declared = declareBareFormulas(xml);
    if (declared === xml) continue;
    part.setData(Buffer.from(declared, "latin1"));
    changed = true;
  }
  return changed ? archive.toBuffer() : bytes;
}
