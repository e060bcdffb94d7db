import type { ColumnType } from 'tenon-orm';
import type { DatabaseColumn, DatabaseSchema, DatabaseTable, DatabaseView } from './schema.js';

/** What the entities describe, with what they leave open. */
export interface MappedSchema extends DatabaseSchema {
  readonly tables: readonly MappedTable[];
  readonly views: readonly MappedView[];
}

export interface MappedTable extends DatabaseTable, Pick<MappedView, 'label'> {
  readonly columns: readonly MappedColumn[];
  /** Neither a link table nor a read-only entity can describe all of a table, so nothing in one is dropped. */
  readonly role: 'entity' | 'read-only' | 'link';
  readonly unmapped: readonly string[];
}

export interface MappedView extends DatabaseView {
  /** The entity or the relation, for messages. */
  readonly label: string;
}

export interface MappedColumn extends DatabaseColumn {
  readonly mapped: ColumnType;
  /** Whether `sqlType` gave its type. */
  readonly isPinned: boolean;
  /** Tenon never writes it, so the database may fill it as it likes. */
  readonly isReadOnly: boolean;
  /** Tenon always gives it a value, so a default makes no difference. */
  readonly isSupplied: boolean;
}
