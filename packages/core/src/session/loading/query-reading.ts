import type { RawRow } from '../../driver/driver.js';
import type { EntityState } from '../../instances/entity-state.js';
import { decoderOf } from '../../mapper/decode-shape.js';
import type { EntityModel } from '../../metadata/model.js';
import type { BuiltQuery } from '../../query/build/build-query.js';
import type { Reading } from '../../query/runner.js';
import type { Shape } from '../../query/shape.js';
import { compileSelect } from '../../sql/compile.js';
import type { Select } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { loadIncludes } from './load-relations.js';
import { lockParts } from './locks.js';
import { Rereading } from './reread.js';
import type { RowLoader, Send } from './row-loader.js';

/** Sends the statements of one query, and turns their rows into its results. */
export class QueryReading implements Reading {
  readonly #loader: RowLoader;
  readonly #query: BuiltQuery;
  readonly #isTracked: boolean;

  constructor(session: RowLoader, query: BuiltQuery, send: Send, isTracked: boolean = query.isTracked) {
    // Untracked entities live in an identity map of their own, just long enough to load their includes.
    this.#loader = isTracked ? session.seeing(query.visibility, send) : session.apart(send, query.visibility);
    this.#query = query;
    this.#isTracked = isTracked;
  }

  rows(select: Select): Promise<RawRow[]> {
    return this.#loader.select(select);
  }

  results(rows: RawRow[]): unknown[] | Promise<unknown[]> {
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
    // Most queries are done here, and make no further promise.
    if (!isLocked && include.size === 0 && this.#isTracked) return results;
    return this.#complete(states).then(() => results);
  }

  async #complete(states: readonly EntityState[]): Promise<void> {
    const { built, include, needsTransaction: isLocked, isFromOtherTable } = this.#query;
    const loader = this.#loader;
    const locked = built.sources[0].place?.entity;
    if (isLocked && locked && locked.table.parts.length > 0) await lockParts(loader, locked, states, built.select.lock);
    if (include.size > 0) await loadIncludes(loader, [{ states, include }]);
    if (!this.#isTracked) loader.tracker.clear();
    if (isFromOtherTable) for (const state of states) state.status = 'detached';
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
