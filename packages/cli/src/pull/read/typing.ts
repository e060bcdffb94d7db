import { arrayOf, type ColumnType, enumOf, type TypeName, type TypeOptions } from 'tenon-orm';
import { resolveType } from 'tenon-orm/internal';
import type { DatabaseColumn, DatabaseEnum } from 'tenon-orm/schema';
import type { Source } from './sources.js';
import { membersIn } from './sql-text.js';

/** How a column is mapped. */
export interface Typing {
  readonly kind: TypeName;
  readonly options: TypeOptions;
  readonly isArray?: boolean;
  /** The only values that it can hold. */
  readonly members?: readonly string[];
  /** `home` is the schema that has the type, even where its name alone finds it. */
  readonly nativeEnum?: DatabaseEnum & { readonly home: string };
  /** Given where Tenon would declare another type. */
  readonly sqlType?: string;
  /** Its domain gives a default to a column that has none. */
  readonly hasOwnDefault?: boolean;
  /** Its declared type takes whole numbers of every width, as on SQLite. */
  readonly isAnyWidth?: boolean;
  /** It holds whole numbers that a `number` cannot. */
  readonly isHuge?: boolean;
}

/** What each engine finds out beyond the schema. */
export interface Findings {
  readonly typings: Map<DatabaseColumn, Typing>;
  /** The tables in which an insert or an update fires a trigger. */
  readonly triggered: ReadonlySet<Source>;
  /** What COMMENT ON says of tables and columns. */
  readonly comments: ReadonlyMap<Source | DatabaseColumn, string>;
}

export const TEXT: Typing = { kind: 'text', options: {} };

export function columnTypeOf({ kind, options, isArray, members }: Typing): ColumnType {
  const type = members ? enumOf(members) : resolveType(kind, options);
  return isArray ? arrayOf(type) : type;
}

/** A text column that a check holds to a list of strings, as an enum. */
export function checkedEnum({ checks }: Source, { name, collation, reading }: DatabaseColumn): Typing | undefined {
  if (reading.kind !== 'text' || reading.isArray || collation !== undefined) return undefined;
  const lists = checks.filter(({ clause }) => !clause.endsWith('NOT VALID')).map((one) => membersIn(one.condition));
  const members = lists.find((list) => list?.column === name)?.members;
  return members && { ...TEXT, members };
}
