import type { RawRow } from '../driver/driver.js';
import { SessionError } from '../errors/errors.js';
import { decoderOf } from '../mapper/decode-shape.js';
import type { EntityState } from '../mapper/entity-state.js';
import type { EntityModel } from '../metadata/model.js';
import type { BuiltQuery } from '../query/build/build-query.js';
import type { Reading } from '../query/runner.js';
import type { Shape } from '../query/shape.js';
import { compileSelect } from '../sql/compile.js';
import type { Select } from '../sql/tree.js';
import { BASIC } from '../types/resolve-type.js';
import { Tracker } from '../unit-of-work/tracker.js';
import { loadIncludes } from './load-relations.js';
import { Rereading } from './reread.js';
import { RowLoader, type Send } from './row-loader.js';
import { TransactionState } from './transaction-state.js';

/** Sends the statements of one query, and turns their rows into its results. */
export class QueryReading implements Reading {
  readonly #loader: RowLoader;
  readonly #query: BuiltQuery;
  readonly #isTracked: boolean;

  constructor(
    { runtime, tracker, transaction }: RowLoader,
    query: BuiltQuery,
    send: Send,
    isTracked: boolean = query.isTracked,
  ) {
    // Untracked entities live in an identity map of their own, just long enough to load their includes.
    const own = isTracked ? tracker : new Tracker(runtime.model);
    this.#loader = new RowLoader(runtime, own, isTracked ? transaction : new TransactionState(runtime, own), send);
    this.#query = query;
    this.#isTracked = isTracked;
  }

  rows(select: Select): Promise<RawRow[]> {
    return this.#loader.select(select);
  }

  async results(rows: RawRow[]): Promise<unknown[]> {
    const { built, include, needsTransaction: isLocked, isFromOtherTable } = this.#query;
    const { shape } = built;
    const loader = this.#loader;
    // A lock is taken in order to act on what the row holds now.
    const rereading = isLocked ? new Rereading(loader, { versionStep: 0 }) : undefined;
    const locked = built.sources[0].place?.entity;
    const track = (entity: EntityModel, raws: RawRow[]): EntityState[] =>
      isFromOtherTable
        ? loader.loadApart(entity, raws)
        : loader.track(entity, raws, entity === locked ? rereading : undefined);

    let results: unknown[];
    let states: EntityState[] = [];
    if (shape.kind === 'entity' && !shape.optional) {
      if (rows[0]?.length > shape.nodes.length) for (const row of rows) row.length = shape.nodes.length;
      states = track(shape.entity, rows);
      results = states.map((state) => state.entity);
    } else {
      const toEntity = (entity: EntityModel, row: RawRow): object =>
        states[states.push(track(entity, [row])[0]) - 1].entity;
      results = rows.map(decoderOf(shape, 0, loader.runtime.database.dialect, toEntity));
    }
    rereading?.finish();
    if (include.size > 0) await loadIncludes(loader, [{ states, include }]);
    if (!this.#isTracked) loader.tracker.clear();
    if (isFromOtherTable) for (const state of states) state.status = 'detached';
    return results;
  }

  decode(shape: Shape, rows: readonly RawRow[], start: number): unknown[] {
    const loader = this.#loader;
    return rows.map(
      decoderOf(shape, start, loader.runtime.database.dialect, (entity, row) => loader.track(entity, [row])[0].entity),
    );
  }

  async plan(select: Select): Promise<string> {
    const { dialect } = this.#loader.runtime.database;
    const statement = compileSelect(select, dialect);
    // As a long list, so that it is planned for these very values.
    const rows = await this.#loader.send({
      ...statement,
      sql: `${dialect.explain} ${statement.sql}`,
      results: [BASIC.text],
      longestList: Number.POSITIVE_INFINITY,
    });
    return rows.map((row) => row.at(-1)).join('\n');
  }
}

/** A lock lasts as long as its transaction, so without one it would protect nothing. */
export async function prepareLock(transaction: TransactionState, signal: AbortSignal | undefined): Promise<void> {
  if (!transaction.open && !transaction.isWanted) {
    throw new SessionError(
      'lock() needs an open transaction, or the lock would end with the statement. Call await session.flush() first, which opens one, and commit() to end it.',
    );
  }
  await transaction.keepOpen(signal);
  transaction.isRepeatable = false;
}
