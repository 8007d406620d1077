/** By `kind`, the fields of a result that are worth a table. */
export type Digests = Readonly<Record<string, (result: never) => object>>;
