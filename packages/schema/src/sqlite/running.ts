import { quote } from 'tenon-orm/driver';
import type { Running } from '../engine.js';
import { watchMigration } from './watch.js';

export const running: Running = {
  async findHistory(send, name) {
    const rows = await send(`select 1 from main.sqlite_schema where type = 'table' and name = ?`, name);
    return { table: `main.${quote(name)}`, exists: rows.length > 0 };
  },
  tryBegin: (send) => unlessBusy(() => send('begin immediate')),
  // The file's own lock ends with each transaction, so another file is locked in its place.
  async tryHold(send) {
    const [{ file }] = await send<{ file: string }>(`select file from pragma_database_list where name = 'main'`);
    if (file === '') return async () => {};
    const free = (): Promise<unknown> => send('detach tenon_lock');
    if (!(await unlessBusy(() => send('attach ? as tenon_lock', `${file}-migrating`)))) return undefined;
    const isHeld = await unlessBusy(async () => {
      // Exclusive mode starts only once the lock is won, or two runners would each keep a shared one for ever.
      await send('begin immediate');
      await send('pragma tenon_lock.user_version = 1');
      await send('pragma tenon_lock.locking_mode = exclusive');
      await send('commit');
    });
    if (isHeld) return free;
    await send('rollback').catch(() => {});
    await free();
    return undefined;
  },
  isInTransaction: (send) =>
    send('begin').then(
      () => send('rollback').then(() => false),
      () => true,
    ),
  prepare: watchMigration,
};

async function unlessBusy(attempt: () => Promise<unknown>): Promise<boolean> {
  try {
    await attempt();
    return true;
  } catch (error) {
    if (String((error as { cause?: { code?: string } }).cause?.code).startsWith('SQLITE_BUSY')) return false;
    throw error;
  }
}
