import { ConstraintError, DatabaseError, MigrationError, type Sql } from 'tenon-orm';
import { type Dialect, plainStatement, type Statement } from 'tenon-orm/driver';
import { compileFragment, messageOf, statementNode } from 'tenon-orm/internal';
import type { Watch } from '../engine.js';
import { engineOf } from '../engines.js';
import type { Send } from '../send.js';
import { falseSpaceIn, splitStatements } from '../sql/statements.js';
import { type EngineName, tokenize } from '../sql/tokens.js';
import { checkStatements } from './check-statements.js';
import type { Body, Migration, MigrationContext } from './migration.js';

const LONGEST_QUOTE = 600;

interface Stage {
  readonly send: Send;
  readonly watch: Watch;
  readonly dialect: Dialect;
}

/** Runs one direction of a migration. An error says which statement failed. */
export async function runBody(migration: Migration, body: Body, { send, watch, dialect }: Stage): Promise<void> {
  const { name: engine, running } = engineOf(dialect);
  // Some errors end the transaction. What a script sent after catching one would be stored at once.
  let fatal: StatementFailure | undefined;
  const run = async (statement: Statement, line?: number): Promise<unknown[]> => {
    if (fatal) throw fatal;
    try {
      await watch.before(statement.sql);
      return await send(statement);
    } catch (cause) {
      const failure = new StatementFailure(statement.sql, line, cause, engine);
      if (migration.isTransactional && !(await running.isInTransaction(send))) fatal = failure;
      throw failure;
    }
  };
  const execute: Execute = async (given) => {
    const statements =
      typeof given === 'string' ? statementsIn(given, engine) : [compileFragment(statementNode(given), dialect)];
    if (statements.length === 0) throw new MigrationError('execute was given no statement. Write its SQL.');
    let rows: unknown[] = [];
    checkStatements(migration, statements, engine);
    for (const statement of statements) rows = await run(statement);
    return rows;
  };

  if (typeof body !== 'function') for (const { sql, line } of body) await run(plainStatement(sql), line);
  else await whileAwaited((inTurn) => body({ engine, execute: inTurn as MigrationContext['execute'] }), execute);
  if (fatal) throw fatal;
  if (!migration.isTransactional && (await running.isInTransaction(send)))
    throw new MigrationError('It left a transaction open, which was rolled back. End that with COMMIT.');
}

export class StatementFailure extends MigrationError {
  constructor(
    sql: string,
    readonly line: number | undefined,
    cause: unknown,
    engine: EngineName,
  ) {
    const quoted = sql.length > LONGEST_QUOTE ? `${sql.slice(0, LONGEST_QUOTE)} …` : sql;
    const hint = falseSpaceIn(tokenize(sql, engine));
    super(`${reasonOf(cause)}${hint ? ` ${hint}` : ''}\n\n${quoted.replace(/^/gm, '    ')}\n`, { cause });
  }
}

/** The engine's own words, since Tenon's speak of entities, and of a mapping to correct. */
export function reasonOf(error: unknown): string {
  const inner = error instanceof DatabaseError || error instanceof ConstraintError ? error.cause : undefined;
  return messageOf(inner ?? error).replace(/(?<![.\n])$/, '.');
}

function statementsIn(text: string, engine: EngineName): Statement[] {
  return splitStatements(tokenize(text, engine), engine).map((tokens) =>
    plainStatement(text.slice(tokens[0].start, tokens[tokens.length - 1].end)),
  );
}

type Execute = (statement: Sql | string) => Promise<unknown[]>;

/** Runs the script's calls one after another. One that outlasted it would run after the commit, or never. */
async function whileAwaited(script: (execute: Execute) => unknown, execute: Execute): Promise<void> {
  const running = new Set<Promise<unknown>>();
  let isOver = false;
  let leftRunning = 0;
  try {
    await script((statement) => {
      if (isOver) return Promise.reject(new MigrationError('The migration has ended. Await each call of execute.'));
      const call = Promise.allSettled(running).then(() => execute(statement));
      const forget = (): void => void running.delete(call);
      running.add(call);
      call.then(forget, forget);
      return call;
    });
  } finally {
    isOver = true;
    leftRunning = running.size;
    await Promise.allSettled(running);
  }
  if (leftRunning > 0) throw new MigrationError('It ended while a statement was running. Await each call of execute.');
}
