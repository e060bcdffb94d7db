import type { EntityState } from '../mapper/entity-state.js';
import type { RelationModel } from '../metadata/model.js';
import type { LinkChange } from './detect/change-set.js';
import { ensure } from './ensure.js';

/** An entity's state before the first uncommitted write to it. */
export interface Before extends Pick<EntityState, 'status' | 'row' | 'related'> {
  /** By property: the value that Tenon last gave it, and what it held before the first such gift. */
  readonly gifts: Map<string, { readonly was: unknown; value: unknown }>;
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
      related: related?.slice(),
      gifts: new Map(),
      removal: undefined,
    }));
  }

  noteRemoval(state: EntityState, wasAsked: boolean): void {
    this.note(state).removal = wasAsked ? 'asked' : 'cascade';
  }

  /** Call before setting the property. */
  noteGift(state: EntityState, property: string, value: unknown): void {
    ensure(this.note(state).gifts, property, () => ({ was: state.entity[property], value })).value = value;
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
      for (const [property, gift] of later.gifts) ensure(earlier.gifts, property, () => gift).value = gift.value;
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

/** Undoes the gifts to an entity, except where the program has since set the property itself. */
export function takeBackGifts({ entity }: EntityState, { gifts }: Before): void {
  for (const [property, { was, value }] of gifts) if (entity[property] === value) entity[property] = was;
  gifts.clear();
}

/** Whether the program detached the entity, which leaves it out of any later undoing. */
export function wasDetached(state: EntityState, before: Before): boolean {
  return state.status === 'detached' && !before.removal;
}
