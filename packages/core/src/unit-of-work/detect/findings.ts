import { SessionError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import { describeState, type EntityState } from '../../instances/entity-state.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel, ForeignKeyModel, Lookup, RelationModel } from '../../metadata/model.js';
import { identityAt, valuesAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../ensure.js';
import { type Cell, Generated } from '../row-change.js';
import type { Tracker } from '../tracker.js';
import type { FlushMemory } from './change-set.js';
import { type Entry, emptyMissing, type Missing } from './change-set.js';
import { readProperties } from './read-properties.js';

const NONE: never[] = [];

/** What the steps of one detection share. It changes neither the tracker nor any entity. */
export class Findings {
  readonly tracker: Tracker;
  /** In the order found. Steps that walk it see the entries that they add. */
  readonly entries: Entry[] = [];
  readonly models: EntityModel[] = [];
  hasRemovals = false;
  missing: Missing | undefined;
  readonly memory: FlushMemory;
  /** A new entity may not be attached to its state yet. The other states remember where their entries are. */
  readonly #ofNew = new Map<unknown, Entry>();
  #newByKey: Map<Lookup, Map<Identity, EntityState>> | undefined;

  constructor(tracker: Tracker, memory: FlushMemory) {
    this.tracker = tracker;
    this.memory = memory;
  }

  /** One time for all the rows of the flush. */
  get now(): number {
    this.memory.now ??= Date.now();
    return this.memory.now;
  }

  get hasNew(): boolean {
    return this.#ofNew.size > 0;
  }

  find(state: EntityState): Entry | undefined {
    // The position may be left from another detection.
    const entry = state.foundAt < this.entries.length ? this.entries[state.foundAt] : undefined;
    if (entry?.state === state) return entry;
    return state.status === 'new' ? this.#ofNew.get(state.entity) : undefined;
  }

  /** `isRemoved`: every edited entity is entered first, so a removed one that is not needs no cells of its own. */
  enter(state: EntityState, isRemoved = false): Entry {
    let entry = this.find(state);
    if (entry) return entry;
    entry = {
      state,
      parents: undefined,
      forced: undefined,
      joined: undefined,
      seen: undefined,
      cells: NONE,
      gifts: NONE,
      issues: undefined,
      removal: undefined,
      soft: undefined,
      cause: undefined,
      change: undefined,
    };
    if (state.status === 'new') this.#ofNew.set(state.entity, entry);
    state.foundAt = this.entries.push(entry) - 1;
    if (!this.models.includes(state.model)) this.models.push(state.model);
    if (state.status === 'reference')
      this.needRow(state.model.table.lookups[0], valuesAt(state.row, state.model.table.key));
    if (isRemoved && state.status === 'stored') entry.cells = state.row;
    else readProperties(entry);
    return entry;
  }

  /** The state of an entity that a relation holds. A new one joins the flush. */
  reach(value: unknown, where: string, expected: EntityModel): EntityState {
    const known = this.#ofNew.get(value)?.state;
    if (known && isA(known.model, expected)) return known;
    const state = this.tracker.admit(value, where, expected);
    // Only its row tells whether a reference is of the subclass that it is taken for.
    if (state.status === 'new' || (state.status === 'reference' && expected.base)) this.enter(state);
    return state;
  }

  /** Records that a relation gives `child` this parent. */
  claim(child: EntityState, foreignKey: ForeignKeyModel, parent: EntityState | null): Entry {
    const entry = this.enter(child);
    entry.parents ??= new Array(foreignKey.table.foreignKeys.length);
    const earlier = entry.parents[foreignKey.index];
    if (earlier !== undefined && earlier !== parent) throw contradiction(child, foreignKey, earlier, parent);
    entry.parents[foreignKey.index] = parent;
    if (parent?.status === 'reference' && foreignKey.targetKey.columns !== foreignKey.target.key) this.enter(parent);
    return entry;
  }

  /** The entity that a foreign key will point to: null for none, and undefined for one that is not tracked. */
  parentOf(state: EntityState, foreignKey: ForeignKeyModel): EntityState | null | undefined {
    const entry = this.find(state);
    const claimed = entry?.parents?.[foreignKey.index];
    if (claimed !== undefined) return claimed;
    if (!entry || !isAssigned(entry, foreignKey)) {
      if (state.carried?.has(foreignKey)) return state.carried.get(foreignKey);
      if (state.status !== 'stored') return state.status === 'new' ? null : undefined;
      return identityAt(state.row, foreignKey.columns) === null ? null : this.tracker.parentOf(state.row, foreignKey);
    }
    const key = knownIdentity(valuesAt(entry.cells, foreignKey.columns));
    return key === null
      ? null
      : (this.#newRows(foreignKey.targetKey).get(key) ?? this.tracker.lookUp(foreignKey.targetKey, key));
  }

  needRow(lookup: Lookup, key: Stored[]): void {
    const identity = identityOf(key);
    if (this.memory.fetched?.rows.get(lookup)?.has(identity)) return;
    this.missing ??= emptyMissing();
    ensure(this.missing.rows, lookup, () => new Map()).set(identity, key);
  }

  needMembers(owner: EntityState, relation: RelationModel): void {
    if (this.memory.fetched?.members.get(relation)?.has(owner)) return;
    this.missing ??= emptyMissing();
    ensure(this.missing.members, relation, () => new Set()).add(owner);
  }

  /** Asks for a parent row, and for the rows that it leads to along `onward`. */
  needParent(row: readonly Stored[], { targetKey, columns }: ForeignKeyModel, onward: Iterable<ForeignKeyModel>): void {
    this.needRow(targetKey, valuesAt(row, columns));
    for (const foreignKey of onward) this.missing?.onward.add(foreignKey);
  }

  entryOfNew(entity: Instance): Entry | undefined {
    return this.#ofNew.get(entity);
  }

  /** The new entities of a table that have assigned keys. Only asked for once all are found. */
  #newRows(lookup: Lookup): Map<Identity, EntityState> {
    const { table, columns } = lookup;
    this.#newByKey ??= new Map();
    return ensure(this.#newByKey, lookup, () => {
      const fresh = this.entries.filter(({ state }) => state.status === 'new' && state.model.table === table);
      return new Map(fresh.map(({ state, cells }) => [knownIdentity(valuesAt(cells, columns)), state]));
    });
  }
}

/** Whether the program set a foreign key through the properties of its columns. */
export function isAssigned({ state, cells }: Entry, { columns }: ForeignKeyModel): boolean {
  if (state.status === 'new') return columns.every(({ index }) => cells[index] !== undefined && cells[index] !== null);
  return columns.some(({ index }) => cells[index] !== state.row[index]);
}

function knownIdentity(cells: readonly (Cell | undefined)[]): Identity {
  return cells.some((cell) => cell === undefined || cell === null || cell instanceof Generated)
    ? null
    : identityOf(cells as Stored[]);
}

export function contradiction(
  child: EntityState,
  { relation, followers }: ForeignKeyModel,
  one: EntityState | null,
  other: EntityState | null,
): SessionError {
  const name = (parent: EntityState | null): string => (parent ? describeState(parent) : 'nothing');
  const sides = [...(relation ? [relation] : []), ...followers].map(({ label }) => label).join(' and ');
  return new SessionError(
    `The changes to ${sides} contradict each other: they make ${describeState(child)} belong both to ${name(one)} and to ${name(other)}. Change one side alone, or make them agree.`,
  );
}
