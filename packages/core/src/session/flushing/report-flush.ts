import { flushChannel } from '../../driver/channels.js';
import type { FlushReport } from '../../driver/reports.js';
import type { ChangeSet } from '../../unit-of-work/detect/change-set.js';
import type { Runtime } from '../runtime.js';

export function reportFlush(
  { name }: Runtime,
  kind: FlushReport['kind'],
  changes: ChangeSet | undefined,
  startedAt: number,
  failure?: { error: unknown },
): void {
  const counts = { insert: 0, update: 0, delete: 0 };
  for (const row of changes?.rows ?? []) counts[row.kind]++;
  const { insert: inserts, update: updates, delete: deletes } = counts;
  flushChannel.publish({
    database: name,
    kind,
    durationMs: performance.now() - startedAt,
    inserts,
    updates,
    deletes,
    ...failure,
  } satisfies FlushReport);
}
