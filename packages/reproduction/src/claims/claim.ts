export type Profile = "quick" | "full";

export type ClaimValue = number | boolean | string;

/** The parts add up to the half-width within which a number counts as reproduced. */
export interface Tolerance {
  readonly reason: string;
  readonly absolute?: number;
  /** A share of the expected value. */
  readonly relative?: number;
  /** So many standard errors of the difference between the source's simulation and ours. */
  readonly monteCarlo?: {
    /** The source's replicates. */
    readonly replicates: number;
    readonly standardErrors: number;
    /** For a frequency: the total that it is out of, such as 1000, 100 or 1. */
    readonly outOf?: number;
  };
}

/** A value to be matched. Text and truth values are matched exactly. */
export interface Target {
  readonly expected: ClaimValue;
  /** Of one replicate, as the source gives it. Default: that of ours. */
  readonly standardDeviation?: number;
  readonly tolerance?: Tolerance;
}

/** One statement that a notebook must check. */
export interface Claim extends Target {
  /** Names its source, such as `table-2.3/M2/plug-in`. */
  readonly id: string;
  /** Where it is printed, or which peer gave it. */
  readonly source: string;
  readonly statement?: string;
  /** `paper`: printed there. `peer`: computed independently. */
  readonly origin: "paper" | "peer";
  /** The smallest profile that checks it. */
  readonly profile: Profile;
  /** Why the printed value is known not to hold, and the independent value that ours must match. */
  readonly differs?: Target & { readonly reason: string; readonly source: string };
}

/** Whether an id is this prefix or lies under it. */
export function isUnder(id: string, prefix: string): boolean {
  return id === prefix || id.startsWith(`${prefix}/`);
}

/** Whether a profile checks a claim. */
export function isInProfile(claim: Claim, profile: Profile): boolean {
  return profile === "full" || claim.profile === "quick";
}
