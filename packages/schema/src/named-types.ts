import { MappingError } from 'tenon-orm';
import {
  type ColumnModel,
  checkNameOf,
  compileCheck,
  type Dialect,
  domainCondition,
  isSameName,
  labelOf,
  type NamedType,
  quote,
  quoteType,
  type TableModel,
} from 'tenon-orm/driver';

/** A native enum or a domain, with the first column that has it. */
export interface TypeUse {
  readonly type: NamedType;
  readonly column: ColumnModel;
}

/** The types that these tables need, and the database lacks. */
export async function absentTypes(
  tables: readonly TableModel[],
  { schema: { namedTypes } }: Dialect,
  run: (sql: string) => Promise<readonly object[]>,
): Promise<TypeUse[]> {
  if (!namedTypes) return [];
  const uses = tables
    .flatMap(({ columns }) => columns)
    .flatMap((column) => (column.namedType ? { type: column.namedType, column } : []));
  const absent: TypeUse[] = [];
  for (const use of uses.filter((one) => one === uses.find(({ type }) => isSameName(type, one.type)))) {
    const { type, column } = use;
    const [found] = (await run(namedTypes.find(type))).flatMap(Object.values);
    if (found === undefined) absent.push(use);
    // A built-in type, such as money, would be taken in its place without a word.
    else if (found !== type.kind)
      throw new MappingError([
        `${labelOf(column)}: The database has a type "${type.name}" that is no ${type.kind}. Give this one another name, or a schema.`,
      ]);
  }
  return absent;
}

export function createType({ type, column }: TypeUse, dialect: Dialect): string | undefined {
  return dialect.schema.namedTypes?.create(type, checkClause(column, 'value', dialect));
}

export function declaredType({ type, namedType }: ColumnModel, { schema }: Dialect): string {
  if (!namedType || !schema.namedTypes) return schema.columnType(type);
  return quoteType(namedType) + (namedType.kind === 'enum' && type.kind === 'array' ? '[]' : '');
}

/** Where the engine has no domains, the clause that gives a column the check of its own. */
export function columnCheck(column: ColumnModel, dialect: Dialect): string {
  const clause = !dialect.schema.namedTypes && checkClause(column, quote(column.name), dialect);
  return clause ? ` ${clause}` : '';
}

function checkClause({ namedType, table }: ColumnModel, subject: string, dialect: Dialect): string | undefined {
  if (namedType?.kind !== 'domain') return undefined;
  const condition = domainCondition(namedType, subject);
  return condition && `constraint ${quote(checkNameOf(namedType))} check (${compileCheck(condition, table, dialect)})`;
}
