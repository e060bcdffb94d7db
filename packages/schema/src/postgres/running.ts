import { MigrationError } from 'tenon-orm';
import type { Running } from '../engine.js';
import { quoteName } from '../model/names.js';
import type { Send } from '../send.js';

// The first number spells "teno" in ASCII. Each schema has a history, and so a lock, of its own.
const KEY = '1952804463, hashtext(current_schema())';

const NO_TRANSACTION = '25P01';

const nothing = async (): Promise<void> => {};

// Locks are tried and never waited for: CREATE INDEX CONCURRENTLY waits for every statement that is running.
export const running: Running = {
  async findHistory(send, name) {
    const [{ schema, exists }] = await send<{ schema: string | null; exists: boolean }>(
      'select current_schema()::text as schema, exists(select from pg_tables where schemaname = current_schema() and tablename = $1) as exists',
      name,
    );
    if (schema === null)
      throw new MigrationError(
        'No schema of the search path exists, so the history has no place. Create one, or correct search_path.',
      );
    // Qualified, since a migration may change the search path.
    return { table: quoteName({ schema, name }), exists };
  },
  async tryBegin(send) {
    await send('begin isolation level read committed');
    if (await isGranted(send, 'pg_try_advisory_xact_lock')) return true;
    await send('rollback');
    return false;
  },
  // Closing the reserved connection frees it.
  tryHold: async (send) => ((await isGranted(send, 'pg_try_advisory_lock')) ? nothing : undefined),
  isInTransaction: (send) =>
    send('savepoint tenon_probe').then(
      () => send('release tenon_probe').then(() => true),
      (error: { cause?: { code?: string } }) => error.cause?.code !== NO_TRANSACTION,
    ),
  prepare: async (send) => ({
    // The server would otherwise finish the statement of a runner that was killed, and keep its locks that long.
    start: async () => void (await send(WATCH_CLIENT)),
    // Deferred constraints and triggers, while their failure still has a statement to name.
    verify: async () => void (await send('set constraints all immediate')),
    before: nothing,
    end: nothing,
  }),
};

// Old servers lack the setting, and those on Windows refuse it.
const WATCH_CLIENT = `do $$ begin perform set_config('client_connection_check_interval', '1000', true); exception when others then null; end $$`;

async function isGranted(send: Send, lock: string): Promise<boolean> {
  const [{ granted }] = await send<{ granted: boolean }>(`select ${lock}(${KEY}) as granted`);
  return granted;
}
