import type { EntityModel, ForeignKeyModel } from '../metadata/model.js';
import { describeRow, type StoredRow, valuesAt } from '../metadata/row-keys.js';
import type { Stored } from '../types/column-type.js';

/** An entity, as Tenon's own code sees it. */
export type Instance = Record<string, unknown>;

/** A loaded relation's content. */
export type Related = Instance | readonly Instance[] | null;

const NO_ROW: StoredRow = [];

/**
 * What a session knows of one entity. A class, because after one large commit V8 would put every
 * such literal straight into the old heap, where it keeps short sessions alive until a full collection.
 */
export class EntityState {
  /** The tracker of the session that it belongs to. */
  readonly owner: object;
  /** It changes only where a reference turns out to be of a subclass. */
  model: EntityModel;
  readonly entity: Instance;
  /** A `reference` has its key alone. A `detached` entity was stored once, and is no longer tracked. */
  status: 'new' | 'reference' | 'stored' | 'detached';
  /**
   * The snapshot: the row as last read or written. It is replaced, never edited. It is empty while the entity is new,
   * and undefined for a lazy column that is not loaded.
   */
  row: StoredRow;
  /** By relation: the content as last read or written, if loaded. It and its lists are replaced, never edited. */
  related: readonly (Related | undefined)[] | undefined;
  /**
   * Where foreign keys pointed in a transaction that was lost. They hold until the program says otherwise. It is there,
   * if empty, for every entity that the transaction had removed or restored.
   */
  carried: Map<ForeignKeyModel, EntityState | null> | undefined;
  /** `unchecked`: a filter may hide the row. `absent`: the row was deleted, or came from another table. */
  doubt: 'unchecked' | 'absent' | undefined;
  /** Where the latest detection of changes listed it. A Map from states would cost a large commit several percent. */
  foundAt = 0;

  constructor(
    owner: object,
    model: EntityModel,
    entity: Instance,
    status: EntityState['status'],
    row: StoredRow = NO_ROW,
  ) {
    this.owner = owner;
    this.model = model;
    this.entity = entity;
    this.status = status;
    this.row = row;
  }
}

class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this makes a subclass put its private field on `target`
    return target;
  }
}

/** Keeps state in a private field of the entity: as invisible as a WeakMap, and much faster. */
class StateField extends Adopter {
  #state: EntityState | undefined;

  static read(entity: object): EntityState | undefined {
    return #state in entity ? entity.#state : undefined;
  }

  static write(entity: object, state: EntityState | undefined): void {
    (#state in entity ? entity : new StateField(entity)).#state = state;
  }
}

export const stateOf: (entity: object) => EntityState | undefined = StateField.read;
export const setState: (entity: object, state: EntityState | undefined) => void = StateField.write;

export function describeState({ model, status, row }: EntityState): string {
  return status === 'new' ? `a new ${model.name}` : describeRow(model.table, row);
}

/** Whether the row is softly deleted. */
export function isDeleted({ model, status, row }: EntityState): boolean {
  const { deletedAt } = model.table;
  return deletedAt !== undefined && status === 'stored' && row[deletedAt.index] !== null;
}

export function keyOf({ row, model }: EntityState): Stored[] {
  return valuesAt(row, model.table.key);
}
