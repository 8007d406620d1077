/** The exit codes of every command. */
export const EXIT = { fine: 0, claimFailed: 1, badInput: 2 } as const;

/** How a command reports an outcome other than success. */
export type Finish = (code: (typeof EXIT)[keyof typeof EXIT]) => void;
