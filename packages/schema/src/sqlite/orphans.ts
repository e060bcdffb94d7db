import { DatabaseError, MigrationError } from 'tenon-orm';
import type { Send } from '../send.js';
import { lowerAscii } from '../sql/tokens.js';

interface Count {
  readonly child: string;
  readonly parent: string;
  readonly count: number;
}

/** The rows that pointed nowhere before a migration, and so are not its fault. */
export class Orphans {
  readonly #send: Send;
  readonly #counts: Count[] = [];
  /** SQLite cannot check a table with a foreign key to columns that are not unique. */
  readonly #unchecked = new Set<string>();

  constructor(send: Send) {
    this.#send = send;
  }

  async note(): Promise<void> {
    for (const table of await this.#children()) {
      try {
        this.#counts.push(...(await this.#countIn(table)));
      } catch (error) {
        if (!(error instanceof DatabaseError && error.message.includes('foreign key mismatch'))) throw error;
        this.#unchecked.add(lowerAscii(table));
      }
    }
  }

  /** Takes names in lower case. The old one still counts, since a copy of the table may take it. */
  rename(from: string, to: string): void {
    const next = (name: string): string => (lowerAscii(name) === from ? to : name);
    const moved = this.#counts.filter(({ child, parent }) => [child, parent].map(lowerAscii).includes(from));
    this.#counts.push(
      ...moved.map(({ child, parent, count }) => ({ child: next(child), parent: next(parent), count })),
    );
    if (this.#unchecked.has(from)) this.#unchecked.add(to);
  }

  async checkNoMore(): Promise<void> {
    const pairOf = ({ child, parent }: Count): string => lowerAscii(`${child}\0${parent}`);
    const isExcused = (now: Count): boolean =>
      this.#counts.some((old) => pairOf(old) === pairOf(now) && old.count >= now.count);
    const worse: Count[] = [];
    for (const table of await this.#children())
      if (!this.#unchecked.has(lowerAscii(table)))
        worse.push(...(await this.#countIn(table)).filter((now) => !isExcused(now)));
    if (worse.length === 0) return;
    throw new MigrationError(
      `Rows would refer to others that do not exist: ${worse.map(({ child, parent, count }) => `${count} from ${child} to ${parent}`).join(', ')}. Mend or delete them first. ON DELETE rules do not run in a migration that drops or rebuilds a table.`,
    );
  }

  async #children(): Promise<string[]> {
    const rows = await this.#send<{ name: string }>(
      `select name from main.sqlite_schema where type = 'table' and sql like '%references%'`,
    );
    return rows.map(({ name }) => name);
  }

  #countIn(table: string): Promise<Count[]> {
    return this.#send<Count>(
      `select "table" as child, parent, count(*) as count from pragma_foreign_key_check(?, 'main') group by 1, 2`,
      table,
    );
  }
}
