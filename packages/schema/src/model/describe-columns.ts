import type { ColumnModel, Dialect } from 'tenon-orm/driver';
import { checkNameOf, compileCheck, domainCondition, generatedValue } from 'tenon-orm/internal';
import type { MappedColumn } from './mapped.js';
import { quoteName } from './names.js';
import type { DatabaseCheck, DatabaseType } from './schema.js';
import type { Spelling } from './spelling.js';
import { readingOf } from './types.js';

export interface Describing {
  readonly dialect: Dialect;
  readonly spelling: Spelling;
}

export function describeColumn(column: ColumnModel, { dialect, spelling }: Describing): MappedColumn {
  const { type, sqlType, fallback, table, entity, none, isReadOnly } = column;
  const named = dialect.schema.hasNamedTypes ? column.namedType : undefined;
  const namedType = named && spelling.type(named);
  const isOfSomeRows = !table.partOf && entity !== table.entity;
  const isCounted = fallback?.kind === 'sequence';
  const isRowid = isCounted && dialect.schema.inlineGeneratedKey;
  // Rows of other classes would get it too.
  const constant =
    fallback?.kind === 'constant' && (!isOfSomeRows || isReadOnly) ? (fallback.value ?? none) : undefined;
  const literal = constant === undefined || constant === null ? undefined : dialect.literal(constant, type);
  const declared = namedType
    ? quoteName(namedType) + (named.kind === 'enum' && type.kind === 'array' ? '[]' : '')
    : (sqlType ?? dialect.schema.columnType(type));
  return {
    name: spelling.column(table, column.name),
    type: isRowid ? 'integer' : declared,
    reading: readingOf(type),
    namedType,
    nullable: !isCounted && (isOfSomeRows || (column.nullable && none === undefined)),
    default: fallback?.kind === 'sql' ? `(${fallback.sql})` : literal,
    generated: column.formula && { expression: compileCheck(generatedValue(column), table, dialect), isStored: true },
    counter: isCounted ? (isRowid ? 'autoincrement' : 'identity') : undefined,
    mapped: type,
    isPinned: sqlType !== undefined && !isRowid,
    isReadOnly: isReadOnly || table.isReadOnly,
    isSupplied: fallback?.kind === 'computed' || fallback?.kind === 'now' || table.key.includes(column),
  };
}

export function describeType(column: ColumnModel, { dialect, spelling }: Describing): DatabaseType | undefined {
  const { namedType } = column;
  if (!namedType) return undefined;
  const name = spelling.type(namedType);
  if (namedType.kind === 'enum') return { ...name, kind: 'enum', members: namedType.members };
  const { base } = namedType;
  const value: MappedColumn = {
    name: 'value',
    type: dialect.schema.columnType(base),
    reading: readingOf(base),
    nullable: true,
    mapped: base,
    isPinned: false,
    isReadOnly: false,
    isSupplied: true,
  };
  const check = domainCheck(column, 'value', dialect);
  return { ...name, kind: 'domain', base: value, checks: check ? [check] : [] };
}

/** The check of a column's domain, in which the SQL `subject` stands for the value. */
export function domainCheck(
  { namedType, table }: ColumnModel,
  subject: string,
  dialect: Dialect,
): DatabaseCheck | undefined {
  if (namedType?.kind !== 'domain') return undefined;
  const condition = domainCondition(namedType, subject);
  return condition && checkOf(checkNameOf(namedType), true, compileCheck(condition, table, dialect));
}

export function checkOf(name: string, isNamed: boolean, condition: string): DatabaseCheck {
  return { name, isNamed, condition, clause: `check (${condition})` };
}
