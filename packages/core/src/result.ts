import { GyrestatError, messageOf } from "./errors.ts";

/** What every result has: what it is, and anything that its reader should know. */
export interface Result<Kind extends string = string> {
  readonly kind: Kind;
  readonly warnings: readonly string[];
}

/** A result as it comes back from JSON: the same fields with plain arrays, and no methods. */
export type Stored<T> = T extends Float64Array
  ? ArrayLike<number>
  : T extends readonly (infer Item)[]
    ? readonly Stored<Item>[]
    : T extends object
      ? {
          readonly [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: Stored<
            T[K]
          >;
        }
      : T;

const RESULT_FORMAT_VERSION = 1;

/** JSON has no Infinity or NaN, and would write both as null. */
const NON_FINITE = "$number";

function toPlain(value: unknown): unknown {
  if (typeof value === "number") {
    return Number.isFinite(value) ? value : { [NON_FINITE]: String(value) };
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as ArrayLike<unknown>, toPlain);
  }
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).filter(([, field]) => typeof field !== "function");
  return Object.fromEntries(fields.map(([key, field]) => [key, toPlain(field)]));
}

/** Makes `JSON.stringify` write `fields` in the versioned form that {@link parseResult} reads. */
export function asResult<T extends { readonly kind: string }>(fields: T): T {
  return Object.defineProperty(fields, "toJSON", {
    value: () => ({ formatVersion: RESULT_FORMAT_VERSION, ...(toPlain(fields) as object) }),
  });
}

/**
 * Reads a result that was saved with `JSON.stringify`. Its numbers and curves come back, to be
 * shown or plotted; methods such as `predict` and `pdf` do not.
 *
 * @example
 * const saved = parseResult<CircularDensity>(JSON.stringify(fit));
 */
export function parseResult<T extends { readonly kind: string } = Result>(json: string): Stored<T> {
  let parsed: { formatVersion?: unknown; kind?: unknown } | null;
  try {
    parsed = JSON.parse(json, (_, value: unknown) =>
      typeof value === "object" && value !== null && NON_FINITE in value
        ? Number(value[NON_FINITE])
        : value,
    ) as typeof parsed;
  } catch (cause) {
    throw new GyrestatError("invalid-file", `Not JSON: ${messageOf(cause)}`, { cause });
  }
  const { formatVersion, ...fields } = parsed ?? {};
  if (typeof fields.kind !== "string") {
    throw new GyrestatError("invalid-file", 'Not a saved result: it has no "kind".');
  }
  checkFormatVersion("The saved result", formatVersion, RESULT_FORMAT_VERSION);
  return asResult(fields as T) as Stored<T>;
}

/** Refuses a stored file whose `formatVersion` is absent, or newer than this release reads. */
export function checkFormatVersion(what: string, found: unknown, newest: number): void {
  if (typeof found !== "number" || !Number.isInteger(found) || found < 1) {
    throw new GyrestatError("invalid-file", `${what} needs a "formatVersion", such as ${newest}.`);
  }
  if (found > newest) {
    throw new GyrestatError(
      "unsupported-format",
      `${what} has formatVersion ${found}, and this release reads up to ${newest}. Upgrade gyrestat.`,
    );
  }
}
