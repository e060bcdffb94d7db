import type { RawRow } from '../../driver/driver.js';
import { DataError } from '../../errors/errors.js';
import { describeState, EntityState, setState } from '../../instances/entity-state.js';
import type { Mapper } from '../../mapper/mapper.js';
import { readColumn, readColumns } from '../../mapper/read-column.js';
import { entityOfRow, isA } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel, Lookup, Model, TableModel } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import { describeKey } from '../../metadata/row-keys.js';
import { selectFrom, wholeRow } from '../../query/build/row-selects.js';
import { isVisible } from '../../query/rows/table-source.js';
import { Visibility } from '../../query/visibility.js';
import type { Statement } from '../../sql/dialect.js';
import { keyLookup } from '../../sql/key-lookup.js';
import { inList } from '../../sql/nodes.js';
import { statementFor } from '../../sql/select-forms.js';
import type { Select } from '../../sql/tree.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { identityOf } from '../../types/identity.js';
import { BASIC } from '../../types/resolve-type.js';
import { Tracker } from '../../unit-of-work/tracker.js';
import type { Runtime } from '../runtime.js';
import { TransactionState } from '../transactions/transaction-state.js';
import { callAfterLoad, hasLoadHooks } from './after-load.js';
import type { Rereading } from './reread.js';

export type Send = (statement: Statement) => Promise<RawRow[]>;

/** Reads rows, and turns each into its one entity. */
export class RowLoader {
  readonly runtime: Runtime;
  readonly tracker: Tracker;
  readonly transaction: TransactionState;
  readonly visibility: Visibility;
  readonly #send: Send | undefined;

  /** Statements go through the transaction state, unless `send` takes them elsewhere. */
  constructor(runtime: Runtime, tracker: Tracker, transaction: TransactionState, visibility: Visibility, send?: Send) {
    this.#send = send;
    this.runtime = runtime;
    this.tracker = tracker;
    this.transaction = transaction;
    this.visibility = visibility;
  }

  get model(): Model {
    return this.runtime.model;
  }

  /** A loader into the same identity map that sees other rows, or sends its statements elsewhere. */
  seeing(visibility: Visibility, send: Send | undefined = this.#send): RowLoader {
    return new RowLoader(this.runtime, this.tracker, this.transaction, visibility, send);
  }

  /** A loader with an identity map of its own. */
  apart(send: Send, visibility: Visibility = this.visibility): RowLoader {
    const tracker = new Tracker(this.model);
    return new RowLoader(this.runtime, tracker, new TransactionState(this.runtime, tracker), visibility, send);
  }

  send(statement: Statement): Promise<RawRow[]> {
    return this.#send ? this.#send(statement) : this.transaction.query(statement);
  }

  select(select: Select): Promise<RawRow[]> {
    return this.send(statementFor(select, this.runtime.database.dialect));
  }

  /** `own` tells which of the rows themselves are seen. */
  selectByKeys(
    entity: EntityModel,
    keys: readonly Stored[][],
    { columns }: Lookup,
    own: Visibility,
  ): Promise<RawRow[]> {
    const { table } = entity;
    if (table.isPlain && columns === table.key) return this.send(keyLookup(table, keys, this.runtime.database.dialect));
    return this.select(
      selectFrom(this, entity, own, (place) => ({
        columns: wholeRow(place),
        where: inList(place.columns(columns), keys),
      })),
    );
  }

  async loadByKeys(
    entity: EntityModel,
    keys: readonly Stored[][],
    lookup: Lookup = entity.table.lookups[0],
  ): Promise<EntityState[]> {
    return keys.length === 0 ? [] : this.track(entity, await this.selectByKeys(entity, keys, lookup, this.visibility));
  }

  /** As `loadByKeys`, but resolves to the keys of the rows that exist and are hidden. Those are not tracked. */
  async loadOrFindHidden(entity: EntityModel, keys: readonly Stored[][], { columns }: Lookup): Promise<Set<Identity>> {
    if (keys.length === 0) return new Set();
    const select = selectFrom(this, entity, Visibility.ALL, (place) => ({
      columns: [...wholeRow(place), isVisible(entity, place.source, this.visibility)],
      where: inList(place.columns(columns), keys),
    }));
    const { dialect } = this.runtime.database;
    const isTrue = dialect.reader(BASIC.boolean);
    const shown: RawRow[] = [];
    const hidden = new Set<Identity>();
    for (const raw of await this.select(select)) {
      const passed = raw.pop();
      if (passed !== null && isTrue(passed)) shown.push(raw);
      else hidden.add(identityOf(columns.map((column) => readColumn(dialect, column, raw[column.index]))));
    }
    this.track(entity, shown);
    return hidden;
  }

  /** Some columns of rows that the session has, hidden or not, by key. Those that a row's class lacks are null. */
  async selectColumns(
    table: TableModel,
    columns: readonly ColumnModel[],
    keys: readonly Stored[][],
    classOf: (key: Identity) => EntityModel | undefined,
  ): Promise<Map<Identity, Stored[]>> {
    const { dialect } = this.runtime.database;
    const select = selectFrom(this, table.entity as EntityModel, Visibility.ALL, (place) => ({
      columns: place.columns([...table.key, ...columns]),
      where: inList(place.key(), keys),
    }));
    const found = new Map<Identity, Stored[]>();
    for (const raw of await this.select(select)) {
      const key = readColumns(dialect, table.key, raw);
      const own = classOf(identityOf(key))?.columns;
      const read = (column: ColumnModel, i: number): Stored =>
        own?.includes(column)
          ? readColumn(dialect, column, raw[key.length + i], () => describeKey(table.lookups[0], key))
          : null;
      if (own) found.set(identityOf(key), columns.map(read));
    }
    return found;
  }

  /** A row that is tracked already keeps its entity, and that entity keeps its values unless `rereading` is given. */
  track(entity: EntityModel, rows: readonly RawRow[], rereading?: Rereading): EntityState[] {
    const { table } = entity;
    const mapper = this.runtime.mappers.for(entity);
    const tracked = this.tracker.rowsOf(table);
    const { isLifted } = this.visibility;
    const fresh = hasLoadHooks(entity) ? ([] as EntityState[]) : undefined;
    const states = rows.map((raw) => {
      const row = mapper.read(raw);
      const key = mapper.key(row);
      const model = table.discriminator ? (entityOfRow(table, row) as EntityModel) : entity;
      let state = tracked.get(key);
      if (state?.status !== 'stored') {
        state = this.#load(model, mapper, row, key, state, tracked);
        state.doubt = isLifted && table.filters.length > 0 ? 'unchecked' : undefined;
        fresh?.push(state);
        return state;
      }
      if (state.model !== model) throw changedClass(state, model);
      rereading?.adopt(state, row);
      if (!isLifted) state.doubt = undefined;
      return state;
    });
    if (fresh) callAfterLoad(fresh, this.tracker);
    return states;
  }

  /** Gives each row an entity of its own, outside the identity map. */
  loadApart(entity: EntityModel, rows: readonly RawRow[]): EntityState[] {
    const mapper = this.runtime.mappers.for(entity);
    const states = rows.map((raw) => {
      const row = mapper.read(raw);
      const state = new EntityState(
        this.tracker,
        entityOfRow(entity.table, row) as EntityModel,
        mapper.hydrate(row),
        'stored',
        row,
      );
      state.doubt = 'absent';
      setState(state.entity, state);
      return state;
    });
    callAfterLoad(states, undefined);
    return states;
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
    if (state && isA(entity, state.model)) {
      // A custom type may throw, and the stand-in must not be left half filled.
      mapper.hydrate(row);
      mapper.fill(Object.setPrototypeOf(state.entity, entity.class.prototype), row);
      state.model = entity;
      state.row = row;
      state.status = 'stored';
      // No rollback can turn it back into a stand-in.
      for (const journal of this.transaction.journals) journal.before.delete(state);
    } else {
      // The row is not of the class that the reference stood for. Marks on that must not pass to another entity.
      if (reference) throw changedClass(reference, entity);
      state = new EntityState(this.tracker, entity, mapper.hydrate(row), 'stored', row);
      setState(state.entity, state);
      tracked.set(key, state);
    }
    if (entity.table.lookups.length > 1) this.tracker.index(state);
    this.transaction.journal?.loadedRows.push(state);
    return state;
  }
}

function changedClass(state: EntityState, found: EntityModel): DataError {
  return new DataError(
    `The session has ${describeState(state)} as a ${state.model.name}, but its row is a ${found.name}. Check the key, or detach the entity.`,
  );
}
