import { SessionError } from '../../errors/errors.js';
import { type EntityState, stateOf } from '../../mapper/entity-state.js';
import type { ForeignKeyModel, RelationModel, TableModel } from '../../metadata/model.js';
import { identityAt, identityInProperties } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { ensure } from '../ensure.js';
import { actsOnDelete, needCascadeGaps } from './cascade-gaps.js';
import type { Entry, Nulled } from './change-set.js';
import { membersOf } from './compare-relations.js';
import { type Findings, isAssigned } from './findings.js';
import { give } from './settle-cells.js';

/** Works out who is removed: by the program, as an orphan, by Tenon's cascade, or by the database's. */
export class Removals {
  readonly #findings: Findings;
  readonly #removed: Entry[] = [];
  readonly #nulled: Nulled[] = [];
  readonly #children = new Map<ForeignKeyModel, Map<EntityState, EntityState[]>>();

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  /** Marks the entries, and returns the surviving rows whose foreign keys the database will clear. */
  find(): Nulled[] {
    const findings = this.#findings;
    for (const state of findings.tracker.removed) {
      if (state.status === 'new' && !findings.find(state)) checkHasNoKey(state);
      this.#remove(state, 'asked');
    }
    for (const entry of findings.entries) this.#removeOrphans(entry);
    if (this.#removed.length === 0) return [];
    // The list grows as it is walked, so no depth of cascade can overflow the stack.
    for (const entry of this.#removed) this.#cascadeFrom(entry);
    const tables = new Set<TableModel>();
    for (const { state } of this.#removed) if (state.status !== 'new') tables.add(state.model.table);
    needCascadeGaps(findings, tables);
    return this.#nulled.filter(({ state }) => !findings.find(state)?.removal);
  }

  #remove(state: EntityState, removal: 'asked' | 'cascade', cause?: Entry): void {
    const entry = this.#findings.enter(state, true);
    if (entry.removal) {
      if (!cause) entry.cause = undefined;
      return;
    }
    entry.removal = removal;
    entry.cause = cause;
    this.#removed.push(entry);
  }

  #removeOrphans(entry: Entry): void {
    const { state } = entry;
    for (const foreignKey of state.model.table.foreignKeys) {
      const { relation, columns } = foreignKey;
      if (!relation?.orphanRemoval && !relation?.inverse?.orphanRemoval) continue;
      if (entry.parents?.[foreignKey.index] === undefined && !isAssigned(entry, foreignKey)) continue;
      const carried = state.carried?.get(foreignKey);
      const pointed = state.status === 'stored' && identityAt(state.row, columns) !== null;
      if (!carried && !pointed && !entry.forced?.includes(foreignKey)) continue;

      const parent = this.#findings.parentOf(state, foreignKey);
      if (relation.inverse?.orphanRemoval && parent === null) this.#remove(state, 'asked');
      if (relation.orphanRemoval && (carried || pointed)) {
        const former = carried ?? this.#trackedOrNeeded(state.row, foreignKey);
        if (former && former !== parent && !this.#childrenOf(former, foreignKey)) this.#remove(former, 'asked');
      }
    }
  }

  #cascadeFrom(entry: Entry): void {
    const { state } = entry;
    if (state.status === 'reference') return;
    for (const relation of state.model.relations) {
      if (relation.cascadeRemove && relation.keyHolder === 'self') this.#removeTarget(entry, relation);
      else if (relation.cascadeRemove && state.status === 'stored' && !tracksMembers(state, relation)) {
        this.#findings.needMembers(state, relation);
      }
    }
    for (const foreignKey of state.model.table.referencedBy) {
      const cascades = foreignKey.relation?.inverse?.cascadeRemove;
      if (!foreignKey.table.entity || !(cascades || actsOnDelete(foreignKey))) continue;
      for (const child of this.#childrenOf(state, foreignKey) ?? []) {
        // The database acts on what it holds, and knows nothing of a parent that was only just assigned.
        const isStoredSo =
          child.status === 'stored' && this.#findings.tracker.parentOf(child.row, foreignKey) === state;
        if (cascades) this.#remove(child, 'cascade');
        else if (foreignKey.onDelete === 'cascade')
          this.#remove(child, 'cascade', isStoredSo ? (entry.cause ?? entry) : undefined);
        else if (isStoredSo) this.#nulled.push({ state: child, foreignKey });
        else this.#clear(this.#findings.enter(child), foreignKey);
      }
    }
  }

  #removeTarget({ state, cells }: Entry, { foreignKey }: RelationModel): void {
    const parent = this.#findings.parentOf(state, foreignKey);
    const target = parent === undefined ? this.#trackedOrNeeded(cells as Stored[], foreignKey) : parent;
    // A target that has been handed to another owner stays.
    const isKept = (owner: EntityState): boolean => owner !== state && !this.#findings.find(owner)?.removal;
    if (target && !this.#childrenOf(target, foreignKey)?.some(isKept)) this.#remove(target, 'cascade');
  }

  #clear(entry: Entry, foreignKey: ForeignKeyModel): void {
    // The cells of a removed entity may be its very snapshot.
    if (entry.removal) entry.cells = [...entry.cells];
    entry.parents ??= [];
    entry.parents[foreignKey.index] = null;
    for (const column of foreignKey.clearable) {
      entry.cells[column.index] = null;
      give(entry, column);
    }
  }

  #trackedOrNeeded(row: readonly Stored[], foreignKey: ForeignKeyModel): EntityState | undefined {
    const parent = this.#findings.tracker.parentOf(row, foreignKey);
    if (parent?.status !== 'stored') this.#findings.needParent(row, foreignKey, [foreignKey]);
    return parent;
  }

  /** The tracked and new entities that will point to `parent`. Each foreign key is indexed once. */
  #childrenOf(parent: EntityState, foreignKey: ForeignKeyModel): EntityState[] | undefined {
    const index = ensure(this.#children, foreignKey, () => {
      const { tracker, entries } = this.#findings;
      const fresh = entries
        .map(({ state }) => state)
        .filter(({ status, model }) => status === 'new' && model.table === foreignKey.table);
      const byParent = new Map<EntityState, EntityState[]>();
      for (const child of [...tracker.rowsOf(foreignKey.table).values(), ...fresh]) {
        const itsParent = this.#findings.parentOf(child, foreignKey);
        if (itsParent) ensure(byParent, itsParent, () => []).push(child);
      }
      return byParent;
    });
    return index.get(parent);
  }
}

/**
 * An instance that has a key, but was never loaded, saved or reached, is meant as an existing row. Ignoring it
 * would keep that row.
 */
function checkHasNoKey({ entity, model }: EntityState): void {
  if (identityInProperties(entity, model.table.key) === null) return;
  throw new SessionError(
    `remove got a ${model.name} that this session never loaded or saved. Detach it; to remove a row by its key, pass session.reference(${model.name}, key).`,
  );
}

/** Whether the session has every member of a relation: it is loaded, and none has been detached since. */
export function tracksMembers({ related }: EntityState, relation: RelationModel): boolean {
  const snapshot = related?.[relation.index];
  return snapshot !== undefined && membersOf(relation, snapshot).every((one) => stateOf(one)?.status !== 'detached');
}
