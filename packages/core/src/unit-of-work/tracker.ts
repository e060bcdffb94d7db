import { SessionError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import { describeState, EntityState, setState, stateOf } from '../instances/entity-state.js';
import { identityOfKey } from '../instances/keys.js';
import { isEntityClass } from '../metadata/declarations.js';
import type { EntityModel, ForeignKeyModel, Lookup, Model, RelationModel, TableModel } from '../metadata/model.js';
import { identityAt } from '../metadata/row-keys.js';
import type { Stored } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';
import { ensure } from './ensure.js';

/** A member to add to a collection or take from it, apart from what the collection's array says. */
export interface LinkRequest {
  readonly relation: RelationModel;
  readonly owner: Instance;
  readonly member: Instance;
  readonly linked: boolean;
  /** A lost transaction had written it, so the snapshots of loaded collections have it already. */
  readonly wasWritten?: boolean;
}

/** What `remove` takes after the entities. */
export interface RemoveOptions {
  /** Deletes the row, though its entity has `@DeletedAt`. */
  readonly hard?: boolean;
  /** The version that the row must still have, such as one from a form. */
  readonly version?: number;
}

export interface Removal extends RemoveOptions {
  /** The time that a lost transaction had given it. Restoring tells removals apart by their times. */
  readonly time?: number;
}

/** The identity map of one session, and the marks that `save`, `remove` and `link` leave. */
export class Tracker {
  readonly model: Model;
  /** New entities that the program saved. Those it only made reachable are found at the flush. */
  readonly saved = new Set<EntityState>();
  readonly removed = new Set<EntityState>();
  /** Made with the first of each. An entry of `removeOptions` counts only while its entity is in `removed`. */
  removeOptions: WeakMap<EntityState, Removal> | undefined;
  restored: Set<EntityState> | undefined;
  /** To be updated though no column may have changed, and who asked for it. */
  touched: Map<EntityState, 'program' | 'hook'> | undefined;
  /** For relations that were loaded past a filter or with deleted rows: what that read saw. */
  liftedLoads: WeakMap<EntityState, Map<RelationModel, string>> | undefined;
  /** For each ordered or filtered collection: the owners that have read it since the session last wrote. */
  currentViews: Map<RelationModel, WeakSet<EntityState>> | undefined;
  /** From a lost transaction to the next flush. Loaded relations then show work that the database does not have. */
  isAheadOfDatabase = false;
  links: LinkRequest[] = [];
  /** Entities by the unique columns that foreign keys point to. An entry may be out of date. */
  #byLookup: Map<Lookup, Map<Identity, EntityState>> | undefined;
  #tables: Map<Identity, EntityState>[] = [];
  /** Saved entities by the key that they had when saved. An entry may be out of date. */
  #savedByKey: Map<Identity, EntityState>[] = [];

  constructor(model: Model) {
    this.model = model;
  }

  get hasMarks(): boolean {
    const { saved, removed, links, restored, touched } = this;
    return saved.size + removed.size + links.length + (restored?.size ?? 0) + (touched?.size ?? 0) > 0;
  }

  /** The stored entities and references of one table, by key. */
  rowsOf(table: TableModel): Map<Identity, EntityState> {
    this.#tables[table.rank] ??= new Map();
    return this.#tables[table.rank];
  }

  tables(): Map<Identity, EntityState>[] {
    // Filtering skips the holes.
    return this.#tables.filter(Boolean);
  }

  /** The entity with a key. A saved one comes first, since it replaces a removed one. */
  find(table: TableModel, key: Identity): EntityState | undefined {
    const tracked = this.#tables[table.rank]?.get(key);
    if (tracked && !this.removed.has(tracked)) return tracked;
    const saved = this.#savedByKey[table.rank]?.get(key);
    return saved && this.saved.has(saved) && identityOfKey(saved.entity, saved.model) === key ? saved : tracked;
  }

  save(state: EntityState): void {
    const { table } = state.model;
    if (this.saved.size === 0) this.#savedByKey = [];
    setState(state.entity, state);
    this.saved.add(state);
    const key = identityOfKey(state.entity, state.model);
    if (key === null) return;
    this.#savedByKey[table.rank] ??= new Map();
    this.#savedByKey[table.rank].set(key, state);
  }

  /** The tracked entity that a row's foreign key points to. */
  parentOf(row: readonly Stored[], foreignKey: ForeignKeyModel): EntityState | undefined {
    return this.lookUp(foreignKey.targetKey, identityAt(row, foreignKey.columns));
  }

  lookUp(lookup: Lookup, key: Identity): EntityState | undefined {
    const { table, columns } = lookup;
    if (columns === table.key) return this.#tables[table.rank]?.get(key);
    const state = this.#byLookup?.get(lookup)?.get(key);
    return state?.status === 'stored' && key !== null && identityAt(state.row, columns) === key ? state : undefined;
  }

  /** Call after giving a tracked entity another row. */
  index(state: EntityState): void {
    const { lookups } = state.model.table;
    for (let i = 1; i < lookups.length && state.status === 'stored'; i++) {
      this.#byLookup ??= new Map();
      ensure(this.#byLookup, lookups[i], () => new Map()).set(identityAt(state.row, lookups[i].columns), state);
    }
  }

  /** Enters a state whose row is set. Whatever held the key before is no longer tracked. */
  add(state: EntityState): void {
    const { table } = state.model;
    const rows = this.rowsOf(table);
    const key = identityAt(state.row, table.key);
    const holder = rows.get(key);
    if (holder && holder !== state) this.drop(holder);
    rows.set(key, state);
    this.index(state);
    if (state.doubt) state.doubt = 'unchecked';
  }

  /** Stops tracking. A new entity is then as if it had never been saved. */
  drop(state: EntityState): void {
    if (this.saved.size > 0) this.saved.delete(state);
    this.removed.delete(state);
    this.restored?.delete(state);
    this.touched?.delete(state);
    if (state.status === 'new') {
      if (stateOf(state.entity) === state) setState(state.entity, undefined);
    } else if (state.status !== 'detached') {
      const { table } = state.model;
      this.rowsOf(table).delete(identityAt(state.row, table.key));
      state.status = 'detached';
    }
  }

  dropPending(): void {
    this.isAheadOfDatabase = false;
    if (!this.hasMarks) return;
    for (const state of [...this.saved, ...this.removed]) if (state.status === 'new') this.drop(state);
    this.removed.clear();
    this.restored = undefined;
    this.touched = undefined;
    this.links = [];
  }

  clear(): void {
    this.dropPending();
    for (const rows of this.tables()) for (const state of rows.values()) state.status = 'detached';
    this.#tables = [];
    this.#savedByKey = [];
    this.#byLookup = undefined;
  }

  /**
   * The state of an entity of this session. A new entity gets a state that is not attached to it yet.
   * `where` says, for an error, how the program handed the value over.
   */
  admit(value: unknown, where: string, expected?: EntityModel): EntityState {
    const state = typeof value === 'object' && value !== null ? stateOf(value) : undefined;
    const model = state?.model ?? this.model.entities.get(value && Object.getPrototypeOf(value)?.constructor);
    if (!model && value instanceof Promise) throw new SessionError(`${where} holds a promise. Await it first.`);
    if (!model && value instanceof Object && isEntityClass(value.constructor))
      throw new SessionError(
        `${where} holds ${sortOf(value)}, which is not an entity of this connection. Add ${value.constructor.name} to \`entities\`.`,
      );
    if (!model || (expected && model.class !== expected.class && !(value instanceof expected.class))) {
      const name = expected?.name ?? 'Entity';
      throw new SessionError(
        `${where} holds ${sortOf(value)}, where ${expected ? `an instance of ${name}` : 'an instance of a class in `entities`'} belongs. Make a new row with new ${name}(), point to an existing one with session.reference(${name}, key), or give plain data to session.merge.`,
      );
    }
    if (!state && model.table.discriminator && model.discriminatorValue === undefined)
      throw new SessionError(
        `${where} holds a new ${model.name}, which is abstract. Make an instance of one of its subclasses.`,
      );
    if (!state) return new EntityState(this, model, value as Instance, 'new');
    if (state.owner === this && state.status !== 'detached') return state;
    const problem =
      state.owner === this
        ? 'is no longer tracked: it was removed, detached or cleared'
        : 'belongs to another session, or came from a stream or an untracked query';
    const fix =
      state.status === 'new'
        ? 'Save it in one session only, or close that session first.'
        : `Load it in this session, point to it with session.reference(${model.name}, key), or copy its values with session.merge.`;
    throw new SessionError(`${where} holds ${describeState(state)}, which ${problem}. ${fix}`);
  }
}

/** The options of a pending `remove`. An orphan has none. */
export function optionsOfRemoval(tracker: Tracker, state: EntityState): Removal | undefined {
  return tracker.removeOptions && tracker.removed.has(state) ? tracker.removeOptions.get(state) : undefined;
}

export function markRemoved(tracker: Tracker, state: EntityState, options: Removal | undefined): void {
  tracker.removed.add(state);
  if (!options) tracker.removeOptions?.delete(state);
  else {
    tracker.removeOptions ??= new WeakMap();
    tracker.removeOptions.set(state, options);
  }
}

export function markRestored(tracker: Tracker, state: EntityState): void {
  tracker.restored ??= new Set();
  tracker.restored.add(state);
}

export function markTouched(tracker: Tracker, state: EntityState): void {
  tracker.touched ??= new Map();
  tracker.touched.set(state, 'program');
}
