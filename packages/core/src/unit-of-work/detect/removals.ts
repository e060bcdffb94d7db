import { SessionError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import { identityInProperties } from '../../instances/keys.js';
import { isA } from '../../metadata/hierarchy.js';
import type { ForeignKeyModel, RelationModel, TableModel } from '../../metadata/model.js';
import { identityAt } from '../../metadata/row-keys.js';
import { actsOnDelete, needCascadeGaps } from './cascade-gaps.js';
import type { Entry, Nulled } from './change-set.js';
import { give } from './change-set.js';
import { Children, tracksMembers } from './children.js';
import { type Findings, isAssigned } from './findings.js';
import { SoftRemovals } from './soft-removals.js';

/** Works out who is removed: by the program, as an orphan, by Tenon's cascade, or by the database's. */
export class Removals {
  readonly #findings: Findings;
  readonly #removed: Entry[] = [];
  readonly #nulled: Nulled[] = [];
  readonly #children: Children;
  readonly #soft: SoftRemovals;

  constructor(findings: Findings) {
    this.#findings = findings;
    this.#children = new Children(findings);
    this.#soft = new SoftRemovals(findings, this.#children);
  }

  /** Marks the entries, and returns the surviving rows whose foreign keys the database will clear. */
  find(): Nulled[] {
    const findings = this.#findings;
    for (const state of findings.tracker.restored ?? []) this.#soft.add(state, 'restore');
    this.#soft.cascade();
    findings.tracker.removed.forEach((state) => {
      this.#removeAsAsked(state);
    });
    if (findings.models.some(({ foreignKeys }) => foreignKeys.some(mayLeaveOrphan)))
      for (const entry of findings.entries) this.#removeOrphans(entry);
    // Orphans that are deleted softly are back with their parents.
    this.#children.reset();
    for (const state of this.#soft.cascade()) this.#remove(state, 'cascade');
    if (this.#removed.length === 0) return [];
    findings.hasRemovals = true;
    // The list grows as it is walked, so no depth of cascade can overflow the stack.
    for (const entry of this.#removed) this.#cascadeFrom(entry);
    const tables = new Set<TableModel>();
    for (const { state } of this.#removed) if (state.status !== 'new') tables.add(state.model.table);
    needCascadeGaps(findings, tables);
    return this.#nulled.filter(({ state }) => !findings.find(state)?.removal);
  }

  #removeAsAsked(state: EntityState): void {
    const findings = this.#findings;
    if (state.status === 'new' && !findings.find(state)) checkHasNoKey(state);
    const options = findings.tracker.removeOptions?.get(state);
    const column = state.model.table.version;
    if (options?.version !== undefined && column) findings.enter(state).cells[column.index] = options.version;
    if (!options?.hard && canBeSoft(state)) this.#soft.add(state, 'asked', options?.time);
    else this.#remove(state, 'asked');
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
    for (const foreignKey of state.model.foreignKeys) {
      if (!mayLeaveOrphan(foreignKey)) continue;
      const { relation, columns, followers } = foreignKey;
      if (entry.parents?.[foreignKey.index] === undefined && !isAssigned(entry, foreignKey)) continue;
      const carried = state.carried?.get(foreignKey);
      const pointed = state.status === 'stored' && identityAt(state.row, columns) !== null;
      if (!carried && !pointed && !entry.forced?.includes(foreignKey)) continue;

      const parent = this.#findings.parentOf(state, foreignKey);
      if (parent === null && followers.some((one) => one.orphanRemoval && isA(state.model, one.target))) {
        if (canBeSoft(state)) this.#soft.addOrphan(state, foreignKey);
        else this.#remove(state, 'asked');
      }
      if (relation?.orphanRemoval && (carried || pointed)) {
        const former = carried ?? this.#children.trackedOrNeeded(state.row, foreignKey);
        if (!former || former === parent || this.#children.of(former, foreignKey).length > 0) continue;
        if (canBeSoft(former)) this.#soft.add(former, 'asked');
        else this.#remove(former, 'asked');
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
      const owning = foreignKey.followers.filter((one) => one.cascadeRemove && isA(state.model, one.entity));
      if (!foreignKey.table.entity || !(owning.length > 0 || actsOnDelete(foreignKey))) continue;
      for (const child of this.#children.of(state, foreignKey)) {
        const cascades = owning.some(({ target }) => isA(child.model, target));
        if (!cascades && !actsOnDelete(foreignKey)) continue;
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

  #removeTarget(entry: Entry, { foreignKey }: RelationModel): void {
    const target = this.#children.ownedBy(entry, foreignKey);
    if (target) this.#remove(target, 'cascade');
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
}

function canBeSoft({ status, model }: EntityState): boolean {
  return status !== 'new' && model.table.deletedAt !== undefined;
}

function mayLeaveOrphan({ relation, followers }: ForeignKeyModel): boolean {
  return !!relation?.orphanRemoval || followers.some(({ orphanRemoval }) => orphanRemoval);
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
