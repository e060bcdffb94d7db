import { snakeCase, type TypeName } from 'tenon-orm';
import { BadValue } from 'tenon-orm/driver';
import type { DatabaseColumn } from 'tenon-orm/schema';
import { labelOf } from '../read/sources.js';
import { constantIn, withoutBrackets } from '../read/sql-text.js';
import { columnTypeOf, type Typing } from '../read/typing.js';
import type { EntityFile } from './entity-file.js';
import { call, literal, type Options, object, template } from './source-text.js';

const FIELD_TYPES: Record<TypeName, string> = {
  text: 'string',
  uuid: 'string',
  integer: 'number',
  double: 'number',
  bigint: 'bigint',
  decimal: 'string',
  boolean: 'boolean',
  timestamp: 'Date',
  date: 'string',
  time: 'string',
  json: 'unknown',
  bytes: 'Uint8Array',
};

/** `indexing` is the `unique` or `index` that the column declares by itself. */
export function writeColumn(file: EntityFile, column: DatabaseColumn, indexing: Options = {}): string {
  const typing = file.typingOf(column);
  const property = file.propertyOf(column);
  const { spec, field, options } = writeType(file, typing);
  const named = { name: snakeCase(property) === column.name ? undefined : literal(column.name), ...options };
  const isOfRelation = file.toOnes.some(({ columns }) => columns.includes(column));
  if (file.entity.key.includes(column)) {
    const generated = isOfRelation ? undefined : generatedOption(file, column);
    const args = spec === "'integer'" ? [] : [spec];
    return file.member('PrimaryKey', args, { ...named, generated }, `${property}!: ${field}`);
  }

  const { nullable, generated, counter } = column;
  const isComputed = generated !== undefined || (counter !== undefined && column.default === undefined);
  const fallback = file.isReadOnly ? undefined : writeDefault(file, column);
  // A null from the start would take the place of a default, or contradict a relation.
  const hasDefault = fallback !== undefined || typing.hasOwnDefault;
  const startsNull = nullable && !file.isReadOnly && !isComputed && !isOfRelation && !hasDefault;
  const type = nullable && field !== 'unknown' ? `${field} | null` : field;
  const readOnly = (isComputed && !file.isReadOnly) || undefined;
  return file.member(
    'Column',
    [spec],
    { ...named, nullable: nullable || undefined, ...indexing, default: fallback, readOnly },
    startsNull ? `${property}: ${type} = null` : `${property}!: ${type}`,
  );
}

function writeType(file: EntityFile, typing: Typing): { spec: string; field: string; options: Options } {
  const { kind, isArray, members, nativeEnum, sqlType } = typing;
  const { length, precision, scale, bits, storedAs } = typing.options;
  const sizes = { length, precision, scale: scale || undefined, bits, storedAs: storedAs && literal(storedAs) };
  const values = nativeEnum ? [file.useEnum(nativeEnum)] : members?.map(literal);
  const spec = values ? call(file.use('enumOf'), values) : literal(kind);
  const field = values?.join(' | ') ?? FIELD_TYPES[kind];
  const declared = { nativeEnum: writeEnumName(file, typing), sqlType: sqlType && literal(sqlType) };
  return isArray
    ? { spec: call(file.use('arrayOf'), [spec], sizes), field: `${field}[]`, options: declared }
    : { spec, field, options: { ...sizes, ...declared } };
}

/** Unless it is given, the schema of a type is that of the table. */
function writeEnumName({ entity }: EntityFile, { nativeEnum }: Typing): string | undefined {
  if (!nativeEnum) return undefined;
  const name = literal(nativeEnum.name);
  return nativeEnum.schema === entity.schema ? name : object({ name, schema: literal(nativeEnum.home) });
}

/** A lone whole number or UUID is generated unless the mapping says otherwise, and nothing else is. */
function generatedOption(file: EntityFile, column: DatabaseColumn): string | undefined {
  const { kind } = file.typingOf(column);
  const isLone = file.entity.key.length === 1;
  const isCall = /\w\(/.test(column.default ?? '');
  const canBe = kind === 'integer' || kind === 'bigint' || kind === 'uuid';
  const is = canBe && (column.counter !== undefined || isCall || (kind === 'uuid' && isLone));
  if (isCall && !is)
    file.plan.warn(
      `${labelOf(file.entity, column)}: Tenon does not use the default of a '${kind}' key. Give each new entity its value.`,
    );
  return is === (canBe && isLone) ? undefined : String(is);
}

function writeDefault(file: EntityFile, column: DatabaseColumn): string | undefined {
  if (column.default === undefined) return undefined;
  const typing = file.typingOf(column);
  const value = constantOf(column.default, typing);
  if (value === undefined || !isAllowed(value, typing))
    return file.use('sql') + template(withoutBrackets(column.default));
  return typeof value === 'string' ? literal(value) : typeof value === 'bigint' ? `${value}n` : String(value);
}

/** The value that a default stands for, where writing that value gives the same default back. */
function constantOf(sql: string, { kind, isArray, options, sqlType, members }: Typing): unknown {
  const constant = constantIn(sql);
  if (!constant || isArray || options.storedAs !== undefined) return undefined;
  const { text, isString } = constant;
  if (kind === 'text') return isString && (members || sqlType === undefined) ? text : undefined;
  if (kind === 'boolean') return /^(?:true|false|[01])$/.test(text) && !isString ? /^[t1]/.test(text) : undefined;
  if (kind === 'bigint') return /^-?\d+$/.test(text) ? BigInt(text) : undefined;
  if (kind === 'decimal') return /^-?\d+(?:\.\d+)?$/.test(text) ? text : undefined;
  const isExact = String(Number(text)) === text.replace(/\.0+$/, '');
  return (kind === 'integer' || kind === 'double') && isExact ? Number(text) : undefined;
}

function isAllowed(value: unknown, typing: Typing): boolean {
  const type = columnTypeOf(typing);
  try {
    type.fit(type.encode(value));
    return true;
  } catch (error) {
    if (error instanceof BadValue) return false;
    throw error;
  }
}
