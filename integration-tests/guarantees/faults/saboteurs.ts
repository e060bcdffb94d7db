import BetterSqlite3 from 'better-sqlite3';
import { onTestFinished } from 'vitest';
import type { Tampering, Proxy as Wire } from '../../connections/proxy.js';
import { callbacks } from './company.js';

/** Counts statements or callbacks while it is armed, and picks the one that is to fail. */
export class Trap {
  isArmed = false;
  /** The SQL or the callback that it failed, as far as that is known. */
  victim: string | undefined;
  /** What it has counted since it was set. */
  readonly seen: string[] = [];
  #position = -1;

  set(position: number): void {
    this.#position = position;
    this.seen.length = 0;
    this.victim = undefined;
  }

  springs(name: string): boolean {
    if (!this.isArmed || this.seen.push(name) !== this.#position + 1) return false;
    this.victim = name;
    return true;
  }
}

export interface SqliteFault {
  /** As SQLite may when the disk is full. */
  readonly endsTransaction?: boolean;
  readonly failsRollback?: boolean;
}

/** Sits below Tenon's driver, in better-sqlite3, where each row of a batch is a call of its own. */
export function sabotageSqlite(trap: Trap, { endsTransaction, failsRollback }: SqliteFault): void {
  beforeSqliteCalls((statement) => {
    const isFollowUp = failsRollback && trap.isArmed && trap.victim && statement.source === 'rollback';
    if (!isFollowUp && !trap.springs(statement.source)) return;
    if (endsTransaction && statement.database.inTransaction) statement.database.exec('rollback');
    throw new BetterSqlite3.SqliteError(isFollowUp ? 'second fault' : 'injected', 'SQLITE_FULL');
  });
}

/** Holds for the current test. */
export function beforeSqliteCalls(listen: (statement: BetterSqlite3.Statement) => void): void {
  const probe = new BetterSqlite3(':memory:');
  const prototype = Object.getPrototypeOf(probe.prepare('select 1'));
  probe.close();
  for (const method of ['run', 'get', 'all']) {
    const original = prototype[method];
    prototype[method] = function (this: BetterSqlite3.Statement, ...parameters: unknown[]) {
      listen(this);
      return original.apply(this, parameters);
    };
    onTestFinished(() => {
      prototype[method] = original;
    });
  }
}

export interface PostgresFault {
  readonly kind: 'error' | 'terminate' | 'request' | 'answer';
  readonly failsRollback?: boolean;
}

const raising = (message: string): string => `do $$ begin raise exception '${message}'; end $$`;

/** Sits on the wire. An error or a termination is the server's own, in answer to a query sent in the victim's place. */
export function sabotagePostgres(trap: Trap, proxy: Wire, { kind, failsRollback }: PostgresFault): void {
  proxy.tamper((request): Tampering | undefined => {
    // Query, Parse or Bind. Only the first is sure to carry its text.
    const type = request.toString('latin1', 0, 1);
    if (!'QPB'.includes(type)) return undefined;
    const sql = type === 'Q' ? request.toString('utf8', 5, request.length - 1) : 'a prepared statement';
    if (failsRollback && trap.isArmed && trap.victim && sql === 'rollback') return query(raising('second fault'));
    if (!trap.springs(sql)) return undefined;
    if (kind === 'terminate') return query('select pg_terminate_backend(pg_backend_pid()), pg_sleep(10)');
    // A COMMIT that fails ends the transaction.
    return kind === 'error' ? query(`${sql === 'commit' ? 'rollback; ' : ''}${raising('injected')}`) : kind;
  });
}

function query(sql: string): Buffer {
  const message = Buffer.from(`Q....${sql}\0`);
  message.writeInt32BE(message.length - 1, 1);
  return message;
}

/** `keepsThrowing`: that callback also throws at each later call, such as those made while the failure is handled. */
export function sabotageCallbacks(trap: Trap, keepsThrowing: boolean): void {
  callbacks.onCall = (name) => {
    if (trap.springs(name) || (keepsThrowing && trap.isArmed && trap.victim === name)) throw new Error('injected');
  };
  onTestFinished(() => {
    callbacks.onCall = undefined;
  });
}
