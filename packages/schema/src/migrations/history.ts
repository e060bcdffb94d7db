import { MigrationError } from 'tenon-orm';
import type { Database, Dialect } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import { engineOf } from '../engines.js';
import { HISTORY_TABLE } from '../model/names.js';
import { rolledBack, type Send } from '../send.js';
import type { MigrationFile } from './folder.js';
import { FORMAT } from './migration.js';

/** A row of the history table. Every later release has to read it. */
export interface Entry {
  readonly name: string;
  readonly format: number;
  /** Rises in the order in which they were applied, which a merge can make differ from that of the names. */
  readonly position: number;
  readonly checksum: string;
  /** Others see 'started' only for a migration that has no transaction, on its way up or down. */
  readonly state: 'started' | 'applied';
  /** In ISO 8601, and UTC. */
  readonly applied_at: string;
}

const COLUMNS = `(
  "name" text not null primary key,
  "format" integer not null,
  "position" integer not null,
  "checksum" text not null,
  "state" text not null,
  "applied_at" text not null
)`;

/** Takes no lock, and creates nothing. */
export function readEntries(database: Database): Promise<Entry[]> {
  return rolledBack(database, { readOnly: true }, async (send) => {
    const { table, exists } = await engineOf(database.dialect).running.findHistory(send, HISTORY_TABLE);
    return exists ? entriesOf(send, table) : [];
  });
}

/** The history, to a runner that holds the lock. */
export class History {
  readonly #send: Send;
  readonly #table: string;
  readonly #dialect: Dialect;

  private constructor(send: Send, table: string, dialect: Dialect) {
    this.#send = send;
    this.#table = table;
    this.#dialect = dialect;
  }

  static async open(send: Send, dialect: Dialect): Promise<History> {
    const { table, exists } = await engineOf(dialect).running.findHistory(send, HISTORY_TABLE);
    if (!exists) await send(`create table ${table} ${COLUMNS}`);
    return new History(send, table, dialect);
  }

  entries(): Promise<Entry[]> {
    return entriesOf(this.#send, this.#table);
  }

  /** One that is there already keeps its place and its time. */
  async record({ name, checksum }: Pick<MigrationFile, 'name' | 'checksum'>, state: Entry['state']): Promise<void> {
    const texts = [name, checksum, state, new Date().toISOString()].map((text) => this.#text(text)).join(', ');
    await this.#send(
      `insert into ${this.#table} ("name", "checksum", "state", "applied_at", "format", "position")
       values (${texts}, ${FORMAT}, (select coalesce(max("position"), 0) + 1 from ${this.#table}))
       on conflict ("name") do update set "checksum" = excluded."checksum", "state" = excluded."state"`,
    );
  }

  async remove(name: string): Promise<void> {
    await this.#send(`delete from ${this.#table} where "name" = ${this.#text(name)}`);
  }

  #text(value: string): string {
    return this.#dialect.literal(value, BASIC.text);
  }
}

async function entriesOf(send: Send, table: string): Promise<Entry[]> {
  const entries = await send<Entry>(`select * from ${table}`);
  if (entries.some(({ format }) => format === undefined))
    throw new MigrationError(`The table ${HISTORY_TABLE} is not one that Tenon made. Rename it.`);
  const later = entries.find(({ format }) => format > FORMAT);
  if (later)
    throw new MigrationError(
      `A later release of Tenon applied ${later.name}, in format ${later.format}. Upgrade tenon-orm.`,
    );
  return entries.sort((a, b) => a.position - b.position);
}
