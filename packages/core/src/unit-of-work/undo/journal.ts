import type { EntityState } from '../../instances/entity-state.js';
import { fillField, holdsValueOf, readField } from '../../instances/fields.js';
import type { ColumnModel, FieldModel, ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import type { Change } from '../describe-changes.js';
import type { Entry, LinkChange } from '../detect/change-set.js';
import { ensure } from '../ensure.js';
import type { Removal } from '../tracker.js';
import type { HookEffects } from './hook-effects.js';

/**
 * The value that Tenon last gave a property, the row that it came from, and what the property held before the
 * first such gift.
 */
interface Gift {
  readonly was: unknown;
  readonly value: unknown;
  readonly row: StoredRow;
}

/** An entity's state before the first uncommitted write to it. */
export interface Before extends Pick<EntityState, 'status' | 'row' | 'related'> {
  readonly gifts: Map<ColumnModel, Gift>;
  /** The last soft removal or restoring that was written for it. */
  soft: Entry['soft'];
  /** Whether any of those was a restoring. */
  wasRestored: boolean;
  /** Set once its row is deleted: whether that was asked for, or followed from another removal. */
  removal: 'asked' | 'cascade' | undefined;
  /** Those with which the last removal was asked for. */
  options: Removal | undefined;
}

/** What happened since a transaction or a savepoint began, so that memory can follow a rollback. */
export class Journal {
  readonly before = new Map<EntityState, Before>();
  links: LinkChange[] = [];
  readonly touched = new Set<EntityState>();
  hasSoftRemovals = false;
  /** What hooks did. Work that is written again runs them again. */
  hookEffects: HookEffects[] = [];
  /** Kept only for plugins that want to hear of them after the commit. */
  changes: Change[] = [];
  /** What was read here may show writes that are then rolled back. */
  readonly loadedRows: EntityState[] = [];
  readonly loadedRelations = new Map<RelationModel, EntityState[]>();

  knows(state: EntityState): boolean {
    return this.before.has(state);
  }

  /** Call before changing a state. */
  note(state: EntityState): Before {
    const { status, row, related } = state;
    return ensure(this.before, state, () => ({
      status,
      row,
      related,
      gifts: new Map(),
      soft: undefined,
      wasRestored: false,
      removal: undefined,
      options: undefined,
    }));
  }

  noteRemoval(state: EntityState, wasAsked: boolean, options?: Removal): void {
    const before = this.note(state);
    before.removal = wasAsked ? 'asked' : 'cascade';
    before.options = options;
  }

  /** A removed entity's row is not updated, yet the parents that it was given may be why it is removed. */
  noteDoomed({ state, parents }: Entry): void {
    this.note(state);
    for (const foreignKey of state.model.foreignKeys) {
      const parent = parents?.[foreignKey.index];
      if (parent !== undefined) carry(state, foreignKey, parent);
    }
  }

  /** Call before setting the property. */
  noteGift(state: EntityState, field: FieldModel, value: unknown): void {
    addGift(this.note(state), field, { was: readField(state.entity, field), value, row: state.row });
  }

  /**
   * Call before replacing a row with one just read. What differs is not this session's work, and must never
   * become pending.
   */
  noteReread(state: EntityState, row: StoredRow): void {
    const { row: former, model } = state;
    const before = this.before.get(state);
    if (before?.status !== 'stored') return;
    before.row = model.table.columns.map(({ index, type }) => {
      const [old, fresh] = [former[index], row[index]];
      return old === fresh || ((old ?? null) !== null && (fresh ?? null) !== null && type.same(old, fresh))
        ? before.row[index]
        : fresh;
    });
  }

  noteLinks(links: readonly LinkChange[]): void {
    for (const link of links) this.links.push(link);
  }

  noteLoadedRelation(state: EntityState, relation: RelationModel): void {
    ensure(this.loadedRelations, relation, () => []).push(state);
  }

  /** Takes over the record of a savepoint that was released. */
  absorb(inner: Journal): void {
    for (const [state, later] of inner.before) {
      const earlier = ensure(this.before, state, () => later);
      earlier.removal = later.removal;
      if (later.removal || later.soft) earlier.options = later.options;
      earlier.soft = later.soft ?? earlier.soft;
      earlier.wasRestored ||= later.wasRestored;
      for (const [field, gift] of later.gifts) addGift(earlier, field, gift);
    }
    for (const state of inner.touched) this.touched.add(state);
    this.hasSoftRemovals ||= inner.hasSoftRemovals;
    this.hookEffects = this.hookEffects.concat(inner.hookEffects);
    this.changes = this.changes.concat(inner.changes);
    this.noteLinks(inner.links);
    this.absorbReads(inner);
  }

  /** Call once what was written is undone, or pending again. */
  undoHooks(): void {
    for (const effects of this.hookEffects.splice(0).reverse()) effects.undo();
    this.changes = [];
  }

  absorbReads(inner: Journal): void {
    for (const state of inner.loadedRows) this.loadedRows.push(state);
    for (const [relation, states] of inner.loadedRelations)
      for (const state of states) this.noteLoadedRelation(state, relation);
  }
}

function addGift({ gifts }: Before, field: ColumnModel, gift: Gift): void {
  const earlier = gifts.get(field);
  gifts.set(field, earlier ? { ...gift, was: earlier.was } : gift);
}

/** Undoes the gifts to an entity, except where the program has since set the property, or edited inside its value. */
export function takeBackGifts({ entity }: EntityState, { gifts }: Before): void {
  for (const [column, { was, value, row }] of gifts) {
    const field = column as FieldModel;
    if (readField(entity, field) !== value) continue;
    if (typeof value !== 'object' || value === null || holdsValueOf(entity, field, row)) fillField(entity, field, was);
  }
  gifts.clear();
}

export function carry(state: EntityState, foreignKey: ForeignKeyModel, parent: EntityState | null): void {
  state.carried ??= new Map();
  state.carried.set(foreignKey, parent);
}

/** Whether the program detached the entity, which leaves it out of any later undoing. */
export function wasDetached(state: EntityState, before: Before): boolean {
  return state.status === 'detached' && !before.removal;
}
