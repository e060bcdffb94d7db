import { SessionError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import { describeState, EntityState, type Instance, setState, stateOf } from '../mapper/entity-state.js';
import type { EntityModel, ForeignKeyModel, Model, RelationModel, TableModel } from '../metadata/model.js';
import { identityAt, identityInProperties } from '../metadata/row-keys.js';
import type { Stored } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';

/** A member to add to a collection or take from it, apart from what the collection's array says. */
export interface LinkRequest {
  readonly relation: RelationModel;
  readonly owner: Instance;
  readonly member: Instance;
  readonly linked: boolean;
}

/** The identity map of one session, and the marks that `save`, `remove` and `link` leave. */
export class Tracker {
  readonly model: Model;
  /** New entities that the program saved. Those it only made reachable are found at the flush. */
  readonly saved = new Set<EntityState>();
  readonly removed = new Set<EntityState>();
  links: LinkRequest[] = [];
  #tables: Map<Identity, EntityState>[] = [];
  /** Saved entities by the key that they had when saved. An entry may be out of date. */
  #savedByKey: Map<Identity, EntityState>[] = [];

  constructor(model: Model) {
    this.model = model;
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
    return saved && this.saved.has(saved) && identityInProperties(saved.entity, table.key) === key ? saved : tracked;
  }

  save(state: EntityState): void {
    const { table } = state.model;
    if (this.saved.size === 0) this.#savedByKey = [];
    setState(state.entity, state);
    this.saved.add(state);
    const key = identityInProperties(state.entity, table.key);
    if (key === null) return;
    this.#savedByKey[table.rank] ??= new Map();
    this.#savedByKey[table.rank].set(key, state);
  }

  /** The tracked entity that a row's foreign key points to. */
  parentOf(row: readonly Stored[], foreignKey: ForeignKeyModel): EntityState | undefined {
    return this.#tables[foreignKey.target.rank]?.get(identityAt(row, foreignKey.columns));
  }

  /** Enters a state whose row is set. Whatever held the key before is no longer tracked. */
  add(state: EntityState): void {
    const { table } = state.model;
    const rows = this.rowsOf(table);
    const key = identityAt(state.row, table.key);
    const holder = rows.get(key);
    if (holder && holder !== state) this.drop(holder);
    rows.set(key, state);
  }

  /** Stops tracking. A new entity is then as if it had never been saved. */
  drop(state: EntityState): void {
    this.saved.delete(state);
    this.removed.delete(state);
    if (state.status === 'new') {
      if (stateOf(state.entity) === state) setState(state.entity, undefined);
    } else if (state.status !== 'detached') {
      const { table } = state.model;
      this.rowsOf(table).delete(identityAt(state.row, table.key));
      state.status = 'detached';
    }
  }

  dropPending(): void {
    for (const state of [...this.saved, ...this.removed]) if (state.status === 'new') this.drop(state);
    this.removed.clear();
    this.links = [];
  }

  clear(): void {
    this.dropPending();
    for (const rows of this.tables()) for (const state of rows.values()) state.status = 'detached';
    this.#tables = [];
    this.#savedByKey = [];
  }

  /**
   * The state of an entity of this session. A new entity gets a state that is not attached to it yet.
   * `where` says, for an error, how the program handed the value over.
   */
  admit(value: unknown, where: string, expected?: EntityModel): EntityState {
    const state = typeof value === 'object' && value !== null ? stateOf(value) : undefined;
    const model = state?.model ?? this.model.entities.get(value && Object.getPrototypeOf(value)?.constructor);
    if (!model || (expected && model.class !== expected.class)) {
      const name = expected?.name ?? 'Entity';
      throw new SessionError(
        `${where} holds ${sortOf(value)}, where ${expected ? `an instance of ${name}` : 'an instance of a class in `entities`'} belongs. Make a new row with new ${name}(), and point to an existing one with session.reference(${name}, key).`,
      );
    }
    if (!state) return new EntityState(this, model, value as Instance, 'new');
    if (state.owner === this && state.status !== 'detached') return state;
    const problem =
      state.owner === this
        ? 'is no longer tracked: it was removed, detached or cleared'
        : 'belongs to another session, or came from a stream or an untracked query';
    const fix =
      state.status === 'new'
        ? 'Save it in one session only, or close that session first.'
        : `Load it in this session, or point to it with session.reference(${model.name}, key).`;
    throw new SessionError(`${where} holds ${describeState(state)}, which ${problem}. ${fix}`);
  }
}
