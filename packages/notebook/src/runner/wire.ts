import { createHmac, randomUUID } from "node:crypto";

/** A message of the Jupyter protocol, version 5. */
export interface Message {
  readonly type: string;
  /** The id of the request that this answers. */
  readonly parent: string | undefined;
  readonly content: Readonly<Record<string, unknown>>;
}

const DELIMITER = "<IDS|MSG>";

function sign(key: string, parts: readonly (string | Buffer)[]): string {
  return parts.reduce((hmac, part) => hmac.update(part), createHmac("sha256", key)).digest("hex");
}

/** The signed frames of a request, and the id that its answers will carry. */
export function encodeRequest(
  key: string,
  session: string,
  type: string,
  content: object,
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    session,
    username: "gyrestat",
    date: new Date().toISOString(),
    msg_type: type,
    version: "5.3",
  };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** The message in some frames, or undefined if it was not signed with our key. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message | undefined {
  const start = frames.findIndex(
    (frame) => frame.length === DELIMITER.length && String(frame) === DELIMITER,
  );
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || String(frames[start + 1]) !== sign(key, parts)) return undefined;
  const [header, parent, , content] = parts.map(
    (part) => JSON.parse(String(part)) as Record<string, unknown>,
  );
  return { type: String(header.msg_type), parent: parent.msg_id as string | undefined, content };
}
