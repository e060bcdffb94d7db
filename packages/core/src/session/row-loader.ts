import type { RawRow } from '../driver/driver.js';
import { EntityState, setState } from '../mapper/entity-state.js';
import type { Mapper } from '../mapper/mapper.js';
import type { EntityModel } from '../metadata/model.js';
import type { StoredRow } from '../metadata/row-keys.js';
import { compileSelect } from '../sql/compile.js';
import type { Statement } from '../sql/dialect.js';
import { keyLookup } from '../sql/key-lookup.js';
import type { Select } from '../sql/tree.js';
import type { Stored } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';
import type { Tracker } from '../unit-of-work/tracker.js';
import type { Rereading } from './reread.js';
import type { Runtime } from './runtime.js';
import type { TransactionState } from './transaction-state.js';

export type Send = (statement: Statement) => Promise<RawRow[]>;

/** Reads rows, and turns each into its one entity. */
export class RowLoader {
  readonly runtime: Runtime;
  readonly tracker: Tracker;
  readonly transaction: TransactionState;
  readonly #send: Send | undefined;

  /** Statements go through the transaction state, unless `send` takes them elsewhere. */
  constructor(runtime: Runtime, tracker: Tracker, transaction: TransactionState, send?: Send) {
    this.#send = send;
    this.runtime = runtime;
    this.tracker = tracker;
    this.transaction = transaction;
  }

  send(statement: Statement): Promise<RawRow[]> {
    return this.#send ? this.#send(statement) : this.transaction.query(statement);
  }

  select(select: Select): Promise<RawRow[]> {
    return this.send(compileSelect(select, this.runtime.database.dialect));
  }

  selectByKeys({ table }: EntityModel, keys: readonly Stored[][]): Promise<RawRow[]> {
    return this.send(keyLookup(table, keys, this.runtime.database.dialect));
  }

  async loadByKeys(entity: EntityModel, keys: readonly Stored[][]): Promise<EntityState[]> {
    return keys.length === 0 ? [] : this.track(entity, await this.selectByKeys(entity, keys));
  }

  /** A row that is tracked already keeps its entity, and that entity keeps its values unless `rereading` is given. */
  track(entity: EntityModel, rows: readonly RawRow[], rereading?: Rereading): EntityState[] {
    const mapper = this.runtime.mappers.for(entity);
    const tracked = this.tracker.rowsOf(entity.table);
    return rows.map((raw) => {
      const row = mapper.read(raw);
      const key = mapper.key(row);
      const state = tracked.get(key);
      if (state?.status !== 'stored') return this.#load(entity, mapper, row, key, state, tracked);
      rereading?.adopt(state, row);
      return state;
    });
  }

  /** Gives each row an entity of its own, outside the identity map. */
  loadApart(entity: EntityModel, rows: readonly RawRow[]): EntityState[] {
    const mapper = this.runtime.mappers.for(entity);
    return rows.map((raw) => {
      const row = mapper.read(raw);
      const state = new EntityState(this.tracker, entity, mapper.hydrate(row), 'stored', row);
      setState(state.entity, state);
      return state;
    });
  }

  #load(
    entity: EntityModel,
    mapper: Mapper,
    row: StoredRow,
    key: Identity,
    reference: EntityState | undefined,
    tracked: Map<Identity, EntityState>,
  ): EntityState {
    let state = reference;
    if (state) {
      // A custom type may throw, and the stand-in must not be left half filled.
      mapper.hydrate(row);
      mapper.fill(Object.setPrototypeOf(state.entity, entity.class.prototype), row);
      state.row = row;
      state.status = 'stored';
      // No rollback can turn it back into a stand-in.
      for (const journal of this.transaction.journals) journal.before.delete(state);
    } else {
      state = new EntityState(this.tracker, entity, mapper.hydrate(row), 'stored', row);
      setState(state.entity, state);
      tracked.set(key, state);
    }
    this.transaction.journal?.loadedRows.push(state);
    return state;
  }
}
