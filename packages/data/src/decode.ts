import { GyrestatError } from "@gyrestat/core";
import { messageOf } from "@gyrestat/core/internal";
import { countOf } from "./limits.ts";

/** The text of a file, and what had to be assumed to get it. */
export interface DecodedText {
  readonly text: string;
  readonly notes: readonly string[];
}

/** Enough to see the zero bytes of UTF-16 text that has no byte-order mark. */
const SNIFFED_BYTES = 200;

function unicodeEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number) =>
    head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return "utf-16le";
  return zerosAt(0) > head.length / 4 ? "utf-16be" : "utf-8";
}

/** Text that is UTF-8 but for a few bytes, which Windows-1252 would garble throughout. */
function damagedUtf8(bytes: Uint8Array): DecodedText | undefined {
  const text = new TextDecoder().decode(bytes);
  const damaged = countOf("\ufffd", text);
  const sound = text.replace(/[\p{ASCII}\ufffd]+/gu, "").length;
  if (sound <= damaged) return undefined;
  const line = 1 + countOf("\n", text.slice(0, text.indexOf("\ufffd")));
  const note = `The file is UTF-8 but for ${damaged} bytes, the first on line ${line}, which were read as \ufffd. If its text looks wrong, name its encoding.`;
  return { text, notes: [note] };
}

function decodeBytes(bytes: Uint8Array, encoding?: string): DecodedText {
  const decode = (label: string) => {
    const decoder = new TextDecoder(label, { fatal: true });
    if (decoder.encoding === "utf-8") return decoder.decode(bytes);
    // Streaming is slower, but avoids a shortcut in Node that reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  };
  const label = encoding ?? unicodeEncoding(bytes);
  try {
    return { text: decode(label), notes: [] };
  } catch (cause) {
    if (encoding === undefined && label === "utf-8") {
      const note =
        "The file is not UTF-8, and was read as Windows-1252. If its text looks wrong, name its encoding.";
      return damagedUtf8(bytes) ?? { text: decode("windows-1252"), notes: [note] };
    }
    throw new GyrestatError(
      "invalid-file",
      `The file cannot be read as ${label}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/**
 * The text of a file, with plain line ends: UTF-8 or UTF-16 with or without a byte-order mark, and
 * otherwise Windows-1252. Other code pages cannot be told from that one, and need naming.
 */
export function decodeText(content: string | Uint8Array, encoding?: string): DecodedText {
  const { text, notes } =
    typeof content === "string" ? { text: content, notes: [] } : decodeBytes(content, encoding);
  // DOS ends a text file with Ctrl-Z, and Python's csv module on Windows often doubles the return.
  const body = text.slice(0, text.endsWith("\u001a") ? -1 : undefined).replace(/^\ufeff+/, "");
  return { text: body.replace(/\r\r?\n|\r/g, "\n"), notes };
}
