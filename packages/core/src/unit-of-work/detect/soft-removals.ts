import { type EntityState, isDeleted } from '../../instances/entity-state.js';
import { isA } from '../../metadata/hierarchy.js';
import type { FieldModel, ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import { cascadesSoftly, removalTime, timeFor } from '../../metadata/times.js';
import type { Stored } from '../../types/column-type.js';
import type { Entry } from './change-set.js';
import { give } from './change-set.js';
import type { Children } from './children.js';
import type { Findings } from './findings.js';

/** Sets and clears `@DeletedAt`, in the entities that were asked for and in the children that they own. */
export class SoftRemovals {
  readonly #findings: Findings;
  readonly #children: Children;
  /** The entries whose rows change and whose children are yet to follow, each with its time of removal. */
  readonly #entries = new Map<Entry, number | undefined>();

  constructor(findings: Findings, children: Children) {
    this.#findings = findings;
    this.#children = children;
  }

  add(state: EntityState, soft: NonNullable<Entry['soft']>, time?: number): Entry {
    const findings = this.#findings;
    const entry = findings.enter(state);
    const deletedAt = state.model.table.deletedAt as FieldModel;
    // Restoring comes first, so a removal that reaches a restored row deletes it anew.
    const wasRestored = entry.soft === 'restore' && soft !== 'restore' && (soft === 'asked' || isDeleted(state));
    if ((entry.soft && !wasRestored) || entry.removal) return entry;
    entry.soft = soft;
    // A row that is deleted already keeps its time.
    if (state.status !== 'stored' || (!wasRestored && isDeleted(state) !== (soft === 'restore'))) return entry;

    findings.memory.removedAt ??= removalTime(findings.now);
    entry.cells[deletedAt.index] = soft === 'restore' ? null : timeFor(deletedAt, time ?? findings.memory.removedAt);
    if (!entry.gifts.some(({ column }) => column === deletedAt)) give(entry, deletedAt);
    this.#entries.set(entry, time);
    return entry;
  }

  /**
   * An orphan keeps its foreign key, so that restoring it brings it back to its parent. It has a time of its own, so
   * that restoring a parent which is removed in the same flush does not.
   */
  addOrphan(state: EntityState, foreignKey: ForeignKeyModel): void {
    const { memory, now } = this.#findings;
    memory.orphanedAt ??= removalTime(now);
    const entry = this.add(state, 'asked', memory.orphanedAt);
    if (entry.removal) return;
    if (entry.parents) entry.parents[foreignKey.index] = undefined;
    entry.forced = entry.forced?.filter((other) => other !== foreignKey);
    for (const column of foreignKey.columns) {
      if (entry.cells[column.index] !== null) continue;
      entry.cells[column.index] = state.row[column.index];
      give(entry, column);
    }
  }

  /** Returns the new children of removed entities, which have no row to keep. */
  cascade(): EntityState[] {
    const unwritten: EntityState[] = [];
    if (this.#entries.size === 0) return unwritten;
    for (const [entry, time] of this.#entries) {
      const { state, soft } = entry;
      for (const relation of state.model.relations.filter(cascadesSoftly)) {
        for (const child of this.#owned(entry, relation)) {
          if (soft === 'restore') {
            if (wentWith(child, state) && !this.#findings.tracker.removed.has(child)) this.add(child, 'restore');
          } else if (child.status === 'new') unwritten.push(child);
          else this.add(child, 'cascade', time);
        }
      }
    }
    this.#entries.clear();
    return unwritten;
  }

  #owned(entry: Entry, relation: RelationModel): readonly EntityState[] {
    const { foreignKey, keyHolder, target } = relation;
    if (keyHolder === 'self') return [this.#children.ownedBy(entry, foreignKey) ?? []].flat();
    this.#findings.needMembers(entry.state, relation);
    return this.#children.of(entry.state, foreignKey).filter(({ model }) => isA(model, target));
  }
}

/** Whether the child was deleted along with its parent, and not earlier by itself. */
function wentWith(child: EntityState, parent: EntityState): boolean {
  if (!isDeleted(child)) return false;
  const [own, theirs] = [child, parent].map(({ model }) => model.table.deletedAt as FieldModel);
  const coarsely = (time: Stored): number => timeFor(own, timeFor(theirs, Math.floor(time as number)));
  return coarsely(child.row[own.index]) === coarsely(parent.row[theirs.index]);
}
