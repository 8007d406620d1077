import { type Batch, runBatch, type Study } from "./study.ts";

/** The task of a pool's worker: finds the study in its module, and runs one batch of it. */
export default async function work(batch: Batch): Promise<unknown[]> {
  const exported = (await import(batch.module)) as Record<
    string,
    Partial<Study<unknown, unknown>> | null
  >;
  const study = Object.values(exported).find(
    (value) => value?.name === batch.study && value.prepare,
  );
  if (!study) throw new Error(`${batch.module} does not export the study ${batch.study}.`);
  return runBatch(study as Study<unknown, unknown>, batch);
}
