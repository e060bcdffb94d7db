import type { ValidationIssue } from '../../errors/errors.js';
import type { EntityState, Instance, Related } from '../../instances/entity-state.js';
import { readField } from '../../instances/fields.js';
import type {
  ColumnModel,
  EntityModel,
  FieldModel,
  ForeignKeyModel,
  Lookup,
  RelationModel,
} from '../../metadata/model.js';
import { isField } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import type { Cell, RowChange } from '../row-change.js';

/** What one flush found out about one entity. Entities that it found nothing about have none. */
export interface Entry {
  readonly state: EntityState;
  /** By foreign key: the parent that a relation gave it, on either side. */
  parents: (EntityState | null | undefined)[] | undefined;
  /**
   * The foreign keys that an edited collection decided. It may be newer than the snapshot, so they are written
   * anyway.
   */
  forced: ForeignKeyModel[] | undefined;
  /** The collection that it was seen to join, which therefore has it already. */
  joined: RelationModel | undefined;
  /** By relation: the content that was seen, where it differs from the snapshot. */
  seen: (Related | undefined)[] | undefined;
  /** The row that the entity should have. Undefined marks a value that is still to be settled. */
  cells: (Cell | undefined)[];
  /** The properties that Tenon will set. */
  gifts: readonly Gift[];
  issues: ValidationIssue[] | undefined;
  /** `asked`: by `remove`, or as an orphan. `cascade`: with another entity. */
  removal: 'asked' | 'cascade' | undefined;
  /** A soft removal, which is asked for or follows from another, or the undoing of one. Each is an update. */
  soft: 'asked' | 'cascade' | 'restore' | undefined;
  /** The removed entity whose DELETE makes the database delete this row too. */
  cause: Entry | undefined;
  change: RowChange | undefined;
}

/** A value for a property: a key, a default, a version or a foreign key. */
export interface Gift {
  readonly column: FieldModel;
  /** What the property held when it was read. If it holds something else by now, that edit stays. */
  readonly was: unknown;
  value: unknown;
}

/** A row of a link table to insert or delete, seen from the relation's owning side. */
export interface LinkChange {
  readonly relation: RelationModel;
  readonly owner: EntityState;
  readonly member: EntityState;
  readonly linked: boolean;
}

/** Rows that must be read before the changes can be known. */
export interface Missing {
  /** Under a foreign key are the values that its rows point to. */
  readonly rows: Map<Lookup, Map<Identity, Stored[]>>;
  readonly members: Map<RelationModel, Set<EntityState>>;
  /** The foreign keys to follow from the rows that are read, to the parents that are not loaded. */
  readonly onward: Set<ForeignKeyModel>;
  /** The foreign keys to follow from rows that the database will delete, to their children. */
  readonly downward: Set<ForeignKeyModel>;
}

/** What the detections of one flush share, so that each finds the same values. */
export interface FlushMemory {
  /** Only a look: no default is computed. */
  readonly isPreview?: boolean;
  /** What has been read already, so that a row that does not exist is asked for once. */
  fetched?: Missing;
  now?: number;
  removedAt?: number;
  orphanedAt?: number;
  /** The results of default functions. Present only where hooks make a flush detect again. */
  computed?: Map<ColumnModel, Map<Instance, unknown>>;
}

export interface ChangeSet {
  readonly entries: readonly Entry[];
  /** The entries that have a `removal`, and the others. */
  readonly removed: readonly Entry[];
  readonly kept: readonly Entry[];
  /** The classes of the entries. A step that none of them needs is skipped, which spares a pass over the entries. */
  readonly models: readonly EntityModel[];
  readonly links: readonly LinkChange[];
  readonly rows: readonly RowChange[];
  readonly issues: readonly ValidationIssue[];
  /** The tracker's touched entities that it covers. */
  readonly touched: readonly EntityState[];
  /** How many of the tracker's link requests it covers. */
  readonly requestCount: number;
  /** The tracked rows whose foreign keys the database will set to null. */
  readonly nulled: readonly Nulled[];
  readonly missing: Missing | undefined;
}

export interface Nulled {
  readonly state: EntityState;
  readonly foreignKey: ForeignKeyModel;
}

export function addIssue(entry: Entry, property: string, message: string): void {
  entry.issues ??= [];
  if (entry.issues.some((issue) => issue.property === property)) return;
  entry.issues.push({ entity: entry.state.model.name, property, message, instance: entry.state.entity });
}

export function emptyMissing(): Missing {
  return { rows: new Map(), members: new Map(), onward: new Set(), downward: new Set() };
}

/** Notes that the column's property is to get the value of its cell. */
export function give(entry: Entry, column: ColumnModel): void {
  if (!isField(column) || entry.state.status === 'reference') return;
  const gift = { column, was: readField(entry.state.entity, column), value: undefined };
  // A push would reserve room for 17, in each of many entries.
  const gifts = new Array<Gift>(entry.gifts.length + 1);
  for (let i = 0; i < entry.gifts.length; i++) gifts[i] = entry.gifts[i];
  gifts[entry.gifts.length] = gift;
  entry.gifts = gifts;
}
