import type { RowCallback } from './declarations.js';
import type { ColumnModel, EntityModel, Lookup, RelationModel, TableModel } from './model.js';
import type { OnDelete } from './options.js';

export interface IndexModel {
  readonly name: string;
  /** Whether the mapping gave the name. */
  readonly isNamed?: boolean;
  /** Whether it is there for a foreign key, and the mapping did not ask for it. */
  readonly isImplied?: boolean;
  /** With a rule: every column that it reads. */
  readonly columns: readonly ColumnModel[];
  readonly rule?: IndexRule;
}

/** What makes an index more than a list of columns: expressions, a condition, or nulls that are equal. */
export interface IndexRule {
  readonly entity: EntityModel;
  readonly terms: RowCallback;
  readonly where: RowCallback | undefined;
  readonly nullsEqual: boolean;
  /** The columns whose change can change a row's entry. A generated one stands for those that it is made of. */
  readonly reads: readonly ColumnModel[];
  /** What a row takes up in the index, or null for nothing. Cells that are not known yet stand for themselves. */
  entryOf(row: readonly unknown[]): readonly unknown[] | null;
  /** False where `entryOf` is a guess, because only the database can evaluate the rule. */
  readonly isExact: boolean;
  /** The columns in which a null takes a row out of the index. */
  readonly clearable: readonly ColumnModel[];
}

export interface UniqueModel extends IndexModel {
  /** For a plain constraint over generated columns: what it comes to in the columns that a flush writes. */
  readonly impliedRule?: IndexRule;
  readonly deferrable: boolean;
}

export interface CheckModel extends Pick<IndexModel, 'name' | 'isNamed'> {
  readonly entity: EntityModel;
  readonly condition: RowCallback | string;
}

export interface ForeignKeyModel extends UniqueModel {
  /** The position in the table's foreign keys. */
  readonly index: number;
  readonly table: TableModel;
  /** The class that declares it. Absent in a link table, and for the key of a part. */
  readonly entity: EntityModel | undefined;
  readonly target: TableModel;
  /** The class that it points to. */
  readonly parent: EntityModel;
  /** The target's columns whose values `columns` hold, in the same order. */
  readonly targetKey: Lookup;
  readonly onDelete: OnDelete;
  /** False where the database has no constraint for it. */
  readonly isEnforced: boolean;
  /** Whether a key that no row has reads as null, and not as an error. */
  readonly mayDangle: boolean;
  /** The columns to clear so that the key points nowhere. Empty where the relation is required. */
  readonly clearable: readonly ColumnModel[];
  /** The to-one relation that holds this key. Absent in a link table, and where only columns map it. */
  readonly relation: RelationModel | undefined;
  /** The relations of the target that follow this key back. */
  readonly followers: readonly RelationModel[];
}
