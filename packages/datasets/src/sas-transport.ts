import { GyrestatError } from "@gyrestat/core";

/** The format is laid out on punched cards. */
const CARD_BYTES = 80;
const NUMERIC = 1;
const SPACE = 0x20;

const headerOf = (section: string) =>
  `HEADER RECORD*******${section.padEnd(8)}HEADER RECORD!!!!!!!`;

/** An IBM hexadecimal float of 2 to 8 bytes: a sign, a power of 16 biased by 64, and a fraction. */
function ibmFloat(bytes: Uint8Array): number {
  const fraction = bytes.subarray(1).reduce((total, byte) => (total << 8n) | BigInt(byte), 0n);
  // A missing value has no fraction, and a full stop, a letter or _ in place of the exponent.
  if (fraction === 0n) return (bytes[0] & 0x7f) === 0 ? 0 : NaN;
  const size = Number(fraction) * 2 ** (4 * ((bytes[0] & 0x7f) - 64) - 8 * (bytes.length - 1));
  return bytes[0] & 0x80 ? -size : size;
}

/**
 * The numeric variables of a SAS transport file (XPT, version 5) that holds one data set, with NaN for
 * missing values.
 */
export function readSasTransport(content: Uint8Array): Map<string, Float64Array> {
  const bytes = Buffer.from(content);
  const text = (start: number, length: number) => bytes.toString("latin1", start, start + length);
  const [member, names, data] = ["MEMBER", "NAMESTR", "OBS"].map((section) =>
    bytes.indexOf(headerOf(section)),
  );
  if (bytes.indexOf(headerOf("LIBRARY")) !== 0 || Math.min(member, names, data) < 0)
    throw new GyrestatError("invalid-file", "This is not a SAS transport file of version 5.");

  const descriptorBytes = Number(text(member + 74, 4));
  const variables = Array.from({ length: Number(text(names + 54, 4)) }, (_, i) => {
    const at = names + CARD_BYTES + i * descriptorBytes;
    return {
      numeric: bytes.readInt16BE(at) === NUMERIC,
      length: bytes.readInt16BE(at + 4),
      name: text(at + 8, 8).trim(),
      offset: bytes.readInt32BE(at + 84),
    };
  });
  const rowBytes = variables.reduce((total, { length }) => total + length, 0);
  const cell = (row: number, offset: number, length: number) => {
    const at = data + CARD_BYTES + row * rowBytes + offset;
    return bytes.subarray(at, at + length);
  };
  // No count of rows is stored, and the last card is filled out with spaces.
  let rowCount = Math.floor((bytes.length - data - CARD_BYTES) / rowBytes);
  while (rowCount > 0 && cell(rowCount - 1, 0, rowBytes).every((byte) => byte === SPACE))
    rowCount--;
  return new Map(
    variables
      .filter(({ numeric }) => numeric)
      .map(({ name, offset, length }) => [
        name,
        Float64Array.from({ length: rowCount }, (_, row) => ibmFloat(cell(row, offset, length))),
      ]),
  );
}
