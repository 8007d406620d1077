type Spec = Readonly<Record<string, unknown>>;

interface Bound {
  readonly abs?: number;
  readonly rel?: number | string;
}

/** A tolerance that grows with the value, such as "1e-12 + 1e-15*inverse". */
const GROWING = /^(\S+) \+ (\S+)\*\w+$/;
/** Under this a double has lost digits, and references print 0. */
const SMALLEST_NORMAL = 2 ** -1022;

const isRecord = (value: unknown): value is Spec => typeof value === "object" && value !== null;

/**
 * The tolerance of one field. The innermost name on its path that the spec mentions decides, as
 * `name`, `nameAbs` or `nameRel`, or as the ending of a longer name; then `otherParameters`; then the
 * spec's own `abs` and `rel`.
 */
function boundFor(spec: Spec, path: readonly string[]): Bound {
  // A group with its own tolerance, such as vonMises, outranks a field name shared between groups.
  const group = path.map((name) => spec[name]).find(isRecord);
  if (group) return group;
  for (const name of path.toReversed()) {
    for (const [key, amount] of Object.entries(spec)) {
      const [, stem, kind = "abs"] = /^(.+?)(abs|rel)?$/i.exec(key) ?? [];
      const applies = stem === name || name.endsWith(stem[0].toUpperCase() + stem.slice(1));
      if (applies && typeof amount === "number") return { [kind.toLowerCase()]: amount };
    }
  }
  return isRecord(spec.otherParameters) ? spec.otherParameters : spec;
}

function allowance({ abs = 0, rel = 0 }: Bound, expected: number): number {
  const size = Math.abs(expected);
  const growing = typeof rel === "string" ? GROWING.exec(rel) : null;
  const relative = growing ? Number(growing[1]) + Number(growing[2]) * size : Number(rel);
  return abs + relative * size + SMALLEST_NORMAL;
}

/** Every way in which `actual` falls short of `expected`, in words; none if it matches. */
export function mismatches(
  actual: unknown,
  expected: unknown,
  spec: Spec,
  path: readonly string[] = [],
): string[] {
  const where = path.join(".") || "value";
  if (isRecord(expected)) {
    if (!isRecord(actual)) return [`${where}: not computed`];
    if (Array.isArray(expected) && actual.length !== expected.length) {
      return [`${where}: ${String(actual.length)} entries, expected ${expected.length}`];
    }
    return Object.keys(expected).flatMap((key) =>
      mismatches(actual[key], expected[key], spec, [...path, key]),
    );
  }
  if (typeof expected !== "number" || typeof actual !== "number") {
    return actual === expected ? [] : [`${where}: ${String(actual)}, expected ${String(expected)}`];
  }
  const allowed = allowance(boundFor(spec, path), expected);
  return Math.abs(actual - expected) <= allowed
    ? []
    : [`${where}: ${actual}, expected ${expected} ± ${allowed.toPrecision(2)}`];
}

/**
 * What an adapter returns when a case's tolerances do not name its fields: both sides, rearranged
 * so that they do.
 */
export class Reshaped {
  readonly actual: unknown;
  readonly expected: unknown;

  constructor(actual: unknown, expected: unknown) {
    this.actual = actual;
    this.expected = expected;
  }
}
