import type { NotFoundError, ValidationIssue } from '../../errors/errors.js';
import type { EntityState, Instance } from '../../instances/entity-state.js';
import { storedIn } from '../../instances/keys.js';
import type { ColumnModel, EntityModel, FieldModel, ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import type { RowLoader } from '../loading/row-loader.js';

export type Cells = Map<ColumnModel, Stored>;

/** What a merge will do to one entity, once the whole graph has passed. The data may name it several times. */
export interface Draft {
  readonly model: EntityModel;
  readonly entity: Instance;
  /** Absent where the merge makes the entity. */
  readonly state: EntityState | undefined;
  /** What the data tells of its keys, also through relations and from its parent. */
  readonly cells: Cells;
  readonly values: Map<FieldModel, Stored>;
  /** A to-one has one draft, or none for null. */
  readonly relations: Map<RelationModel, readonly Draft[]>;
  /** The owners of the collections that list it. */
  readonly parents: Map<ForeignKeyModel, Draft>;
}

/** One place in the data that stands for an entity. */
export interface Mention {
  readonly given: unknown;
  /** As in `lines[2].product`. Empty for the root. */
  readonly path: string;
  readonly via?: { readonly owner: Draft; readonly relation: RelationModel };
}

/** The work of one call. */
export class Merging {
  readonly loader: RowLoader;
  readonly root: EntityModel;
  readonly issues: ValidationIssue[] = [];
  readonly drafts: Draft[] = [];
  /** By entity, and by each object of the data. */
  readonly byObject = new Map<unknown, Draft>();
  /** The drafts of new entities that have a key, by table. */
  readonly newByKey = new Map<object, Map<Identity, Draft>>();
  /** The first row that had to exist, and does not. */
  missing: NotFoundError | undefined;

  constructor(loader: RowLoader, root: EntityModel) {
    this.loader = loader;
    this.root = root;
  }

  complain(path: string, message: string): undefined {
    this.issues.push({ entity: this.root.name, property: path, message });
  }

  draftFor(model: EntityModel, entity: Instance, state: EntityState | undefined): Draft {
    const known = this.byObject.get(entity);
    if (known) return known;
    const draft = {
      model,
      entity,
      state,
      cells: new Map(),
      values: new Map(),
      relations: new Map(),
      parents: new Map(),
    };
    this.byObject.set(entity, draft);
    this.drafts.push(draft);
    return draft;
  }
}

export function pathTo(path: string, property: string): string {
  return path === '' ? property : `${path}.${property}`;
}

/** The value of a column that tells rows apart. Undefined while it is not known. */
export function cellOf({ state, cells, entity, model }: Draft, column: ColumnModel): Stored | undefined {
  if (!state) return cells.get(column);
  return state.status === 'new' ? storedIn(entity, model, column) : state.row[column.index];
}

/** Whether the drafts stand for just the entities that a relation holds. */
export function areAllHeld(drafts: ReadonlySet<Draft>, held: ReadonlySet<Instance>): boolean {
  return held.size === drafts.size && [...drafts].every(({ entity }) => held.has(entity));
}
