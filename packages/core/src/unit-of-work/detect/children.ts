import { type EntityState, stateOf } from '../../instances/entity-state.js';
import { entitiesIn } from '../../instances/relation-properties.js';
import type { ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import { ensure } from '../ensure.js';
import type { Entry } from './change-set.js';
import type { Findings } from './findings.js';

/** Finds the tracked and new entities that will point to a parent. Each foreign key is indexed once. */
export class Children {
  readonly #findings: Findings;
  readonly #indexes = new Map<ForeignKeyModel, Map<EntityState, EntityState[]>>();

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  of(parent: EntityState, foreignKey: ForeignKeyModel): readonly EntityState[] {
    return ensure(this.#indexes, foreignKey, () => this.#index(foreignKey)).get(parent) ?? [];
  }

  /** Call after an entry has got another parent. */
  reset(): void {
    if (this.#indexes.size > 0) this.#indexes.clear();
  }

  /** The target of a to-one relation, unless it has been handed to another owner that stays. */
  ownedBy({ state, cells }: Entry, foreignKey: ForeignKeyModel): EntityState | undefined {
    const findings = this.#findings;
    const parent = findings.parentOf(state, foreignKey);
    const target = parent === undefined ? this.trackedOrNeeded(cells as Stored[], foreignKey) : parent;
    const stays = (owner: EntityState): boolean => {
      const entry = findings.find(owner);
      return owner !== state && !entry?.removal && !entry?.soft;
    };
    return target && !this.of(target, foreignKey).some(stays) ? target : undefined;
  }

  trackedOrNeeded(row: readonly Stored[], foreignKey: ForeignKeyModel): EntityState | undefined {
    const parent = this.#findings.tracker.parentOf(row, foreignKey);
    if (parent?.status !== 'stored') this.#findings.needParent(row, foreignKey, [foreignKey]);
    return parent;
  }

  #index(foreignKey: ForeignKeyModel): Map<EntityState, EntityState[]> {
    const { tracker, entries } = this.#findings;
    const fresh = entries
      .map(({ state }) => state)
      .filter(({ status, model }) => status === 'new' && model.table === foreignKey.table);
    const byParent = new Map<EntityState, EntityState[]>();
    for (const child of [...tracker.rowsOf(foreignKey.table).values(), ...fresh]) {
      const parent = this.#findings.parentOf(child, foreignKey);
      if (parent) ensure(byParent, parent, () => []).push(child);
    }
    return byParent;
  }
}

/** Whether the session has every row that a relation's foreign key leads to: none is unread, hidden or detached. */
export function tracksMembers({ related }: EntityState, relation: RelationModel): boolean {
  const snapshot = related?.[relation.index];
  const { deletedAt, filters } = relation.target.table;
  if (snapshot === undefined || relation.where || deletedAt || filters.length > 0) return false;
  return entitiesIn(relation, snapshot).every((one) => stateOf(one)?.status !== 'detached');
}
