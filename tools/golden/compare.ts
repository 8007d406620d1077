import { type Bound, readProse } from "./prose.ts";

type Spec = Readonly<Record<string, unknown>>;

/** A tolerance that grows with the value, such as "1e-12 + 1e-15*inverse". */
const GROWING = /^(\S+) \+ (\S+)\*\w+$/;
/** Under this a double has lost digits, and references print 0. */
const SMALLEST_NORMAL = 2 ** -1022;

const isRecord = (value: unknown): value is Spec => typeof value === "object" && value !== null;

/**
 * The tolerance of one field. The innermost name on its path that the spec mentions decides, as
 * `name`, `nameAbs` or `nameRel`, or as the ending of a longer name; then `otherParameters`; then the
 * words under `parameters`; then the spec's own `abs` and `rel`.
 */
function boundFor(spec: Spec, path: readonly string[]): Bound {
  const group = path.map((name) => spec[name]).findLast(isRecord);
  if (group) return group;
  for (const name of path.toReversed()) {
    const prose = readProse(spec[name]);
    if (prose) return prose;
    for (const [key, amount] of Object.entries(spec)) {
      const [, stem, kind = "abs"] = /^(.+?)(abs|rel)?$/i.exec(key) ?? [];
      const applies = stem === name || name.endsWith(stem[0].toUpperCase() + stem.slice(1));
      if (applies && typeof amount === "number") return { [kind.toLowerCase()]: amount };
    }
  }
  return isRecord(spec.otherParameters)
    ? spec.otherParameters
    : (readProse(spec.parameters) ?? spec);
}

function allowance({ abs = 0, rel = 0 }: Bound, expected: number): number {
  const size = Math.abs(expected);
  const growing = typeof rel === "string" ? GROWING.exec(rel) : null;
  const relative = growing ? Number(growing[1]) + Number(growing[2]) * size : Number(rel);
  return abs + relative * size + SMALLEST_NORMAL;
}

/** The field on which the others' tolerance is conditional, if it lies apart from its reference. */
function partingField(actual: Spec, expected: Spec, spec: Spec): string | undefined {
  const name = readProse(spec.parameters)?.ifAgrees;
  if (name === undefined || typeof expected[name] !== "number") return undefined;
  const gap = Math.abs(Number(actual[name]) - expected[name]);
  return gap > allowance(boundFor(spec, [name]), expected[name]) ? name : undefined;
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
    const parting = partingField(actual, expected, spec);
    return (parting ? [parting] : Object.keys(expected)).flatMap((key) =>
      mismatches(actual[key], expected[key], spec, [...path, key]),
    );
  }
  if (typeof expected !== "number" || typeof actual !== "number") {
    return actual === expected ? [] : [`${where}: ${String(actual)}, expected ${String(expected)}`];
  }
  const bound = boundFor(spec, path);
  if (bound.below !== undefined) {
    return actual < bound.below ? [] : [`${where}: ${actual}, expected below ${bound.below}`];
  }
  const allowed = allowance(bound, expected);
  return Math.abs(actual - expected) <= allowed ||
    (bound.orAbove && actual > expected && actual < Infinity)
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
  /** Tolerances for fields that the case gives none. They never replace one of its own. */
  readonly unstated: Spec;

  constructor(actual: unknown, expected: unknown, unstated: Spec = {}) {
    this.unstated = unstated;
    this.actual = actual;
    this.expected = expected;
  }
}
