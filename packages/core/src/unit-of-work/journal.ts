import type { EntityState } from '../mapper/entity-state.js';
import type { ForeignKeyModel, RelationModel } from '../metadata/model.js';
import type { StoredRow } from '../metadata/row-keys.js';
import { isUnchanged } from '../types/column-type.js';
import type { Entry, LinkChange } from './detect/change-set.js';
import { ensure } from './ensure.js';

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
  readonly gifts: Map<string, Gift>;
  /** Set once its row is deleted: whether that was asked for, or followed from another removal. */
  removal: 'asked' | 'cascade' | undefined;
}

/** What happened since a transaction or a savepoint began, so that memory can follow a rollback. */
export class Journal {
  readonly before = new Map<EntityState, Before>();
  links: LinkChange[] = [];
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
      removal: undefined,
    }));
  }

  noteRemoval(state: EntityState, wasAsked: boolean): void {
    this.note(state).removal = wasAsked ? 'asked' : 'cascade';
  }

  /** A removed entity's row is not updated, yet the parents that it was given may be why it is removed. */
  noteDoomed({ state, parents }: Entry): void {
    this.note(state);
    for (const foreignKey of state.model.table.foreignKeys) {
      const parent = parents?.[foreignKey.index];
      if (parent !== undefined) carry(state, foreignKey, parent);
    }
  }

  /** Call before setting the property. */
  noteGift(state: EntityState, property: string, value: unknown): void {
    addGift(this.note(state), property, { was: state.entity[property], value, row: state.row });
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
      return old === fresh || (old !== null && fresh !== null && type.same(old, fresh)) ? before.row[index] : fresh;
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
      for (const [property, gift] of later.gifts) addGift(earlier, property, gift);
    }
    this.noteLinks(inner.links);
    this.absorbReads(inner);
  }

  absorbReads(inner: Journal): void {
    for (const state of inner.loadedRows) this.loadedRows.push(state);
    for (const [relation, states] of inner.loadedRelations)
      for (const state of states) this.noteLoadedRelation(state, relation);
  }
}

function addGift({ gifts }: Before, property: string, gift: Gift): void {
  const earlier = gifts.get(property);
  gifts.set(property, earlier ? { ...gift, was: earlier.was } : gift);
}

/** Undoes the gifts to an entity, except where the program has since set the property, or edited inside its value. */
export function takeBackGifts({ entity, model }: EntityState, { gifts }: Before): void {
  for (const [property, { was, value, row }] of gifts) {
    if (entity[property] !== value) continue;
    const field = typeof value === 'object' && value !== null ? model.fields.get(property) : undefined;
    if (!field || isUnchanged(field.type, value, row[field.index])) entity[property] = was;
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
