import { messageOf } from '../../errors/wording.js';
import type { ColumnType, TypeName } from '../../types/column-type.js';
import { BadValue } from '../../types/column-type.js';
import { uuidV7 } from '../../types/uuid-v7.js';
import type { ColumnDeclaration, FieldDeclaration } from '../declarations.js';
import type { Fallback } from '../model.js';

// What a column's declaration leaves unsaid: its type, and its value where an insert has none.

type Declared = ColumnDeclaration & FieldDeclaration;

const INFERRED = new Map<unknown, TypeName>([
  [String, 'text'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'timestamp'],
  [Uint8Array, 'bytes'],
]);

export function fallbackOf(field: Declared, type: ColumnType, isLoneKey: boolean): Fallback | undefined {
  switch (field.role) {
    case 'key':
      return keyFallback(field, type, isLoneKey);
    case 'version':
      return { kind: 'constant', value: 1 };
    case 'created at':
    case 'updated at':
      return { kind: 'now' };
    case 'deleted at':
      return { kind: 'constant', value: null };
    default:
      return defaultOf(field, type);
  }
}

export function inferType({ role, designType }: Declared): TypeName {
  const mayBeNumber = designType === Number || designType === undefined;
  if (role !== 'column' && mayBeNumber) return 'integer';
  // A field with no annotation is emitted as Object.
  if (role === 'version' && designType === Object) return 'integer';
  if (role === 'version') throw new BadValue('A version is a number. Declare the property as one.');
  const inferred = INFERRED.get(designType);
  if (inferred) return inferred;
  if (designType === Number)
    throw new BadValue("A number can be stored in two ways. Write @Column('integer') or @Column('double').");
  const decorator = role === 'key' ? '@PrimaryKey' : '@Column';
  const cause =
    designType === undefined
      ? 'no type metadata was emitted (that takes experimentalDecorators and emitDecoratorMetadata, and tsx never emits it)'
      : 'the emitted metadata does not tell it for a union, an array, an object or a field with no annotation';
  throw new BadValue(`The column's type is unknown, because ${cause}. Name it, as in ${decorator}('text').`);
}

function keyFallback({ options }: Declared, type: ColumnType, isLoneKey: boolean): Fallback | undefined {
  if (!(options.generated ?? (isLoneKey && !type.members))) return undefined;
  if (type.kind === 'integer' || type.kind === 'bigint') return { kind: 'sequence' };
  if (type.kind === 'uuid') return { kind: 'computed', compute: () => type.decode(uuidV7()) };
  if (options.generated)
    throw new BadValue("Only 'integer', 'bigint' and 'uuid' keys can be generated. Remove { generated: true }.");
  return undefined;
}

function defaultOf({ options, defaultSql }: Declared, type: ColumnType): Fallback | undefined {
  const given = options.default;
  if (defaultSql !== undefined) return { kind: 'sql', sql: defaultSql };
  if (given === undefined) return undefined;
  if (typeof given === 'function') return { kind: 'computed', compute: given as () => unknown };
  if (given === null) {
    if (!options.nullable) throw new BadValue('A default of null needs { nullable: true }.');
    return { kind: 'constant', value: null };
  }
  try {
    const value = type.encode(given);
    type.fit(value);
    return { kind: 'constant', value };
  } catch (error) {
    throw new BadValue(`The default does not fit the column. ${messageOf(error)} For SQL, write default: sql\`…\`.`);
  }
}
