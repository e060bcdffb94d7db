import type { EntityModel, ForeignKeyModel } from '../metadata/model.js';
import { describeRow, type StoredRow } from '../metadata/row-keys.js';

/** An entity, as Tenon's own code sees it. */
export type Instance = Record<string, unknown>;

/** A loaded relation's content. */
export type Related = Instance | readonly Instance[] | null;

/** What a session knows of one entity. */
export interface EntityState {
  /** The tracker of the session that it belongs to. */
  readonly owner: object;
  readonly model: EntityModel;
  readonly entity: Instance;
  /** A `reference` has its key alone. A `detached` entity was stored once, and is no longer tracked. */
  status: 'new' | 'reference' | 'stored' | 'detached';
  /** The snapshot: the row as last read or written. It is replaced, never edited. Empty while new. */
  row: StoredRow;
  /** For each loaded relation, by its index, the content as last read or written. It and its lists are replaced, never edited. */
  related: readonly (Related | undefined)[] | undefined;
  /** Where foreign keys pointed in a transaction that was lost. They hold until the program says otherwise. */
  carried: Map<ForeignKeyModel, EntityState | null> | undefined;
}

const NO_ROW: StoredRow = [];

export function createState(
  owner: object,
  model: EntityModel,
  entity: Instance,
  status: EntityState['status'],
  row: StoredRow = NO_ROW,
): EntityState {
  return { owner, model, entity, status, row, related: undefined, carried: undefined };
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
