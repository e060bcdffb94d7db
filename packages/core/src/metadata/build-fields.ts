import { messageOf } from '../errors/wording.js';
import { BadValue, type ColumnType, type TypeName } from '../types/column-type.js';
import { resolveType, TYPE_OPTIONS } from '../types/resolve-type.js';
import { uuidV7 } from '../types/uuid-v7.js';
import type { ColumnDeclaration, FieldDeclaration } from './declarations.js';
import { addColumn, checkOptions, draft, type Site } from './draft.js';
import type { EntityModel, Fallback, FieldModel } from './model.js';

type Declared = ColumnDeclaration & FieldDeclaration;

const OPTIONS: Record<Declared['role'], readonly string[]> = {
  column: ['name', 'nullable', 'unique', 'index', 'default', 'references', 'onDelete', ...TYPE_OPTIONS],
  key: ['name', 'generated', ...TYPE_OPTIONS],
  version: ['name', 'bits'],
};

const INFERRED = new Map<unknown, TypeName>([
  [String, 'text'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'timestamp'],
  [Uint8Array, 'bytes'],
]);

/** Adds the column of a `@Column`, `@PrimaryKey` or `@Version` property. */
export function buildField(site: Site, entity: EntityModel, field: Declared, isLoneKey: boolean): void {
  const { role, property, options } = field;
  const table = draft(entity.table);
  if ('type' in options) throw new BadValue("The type is not an option. Give it first, as in @Column('text', { … }).");
  checkOptions(options, OPTIONS[role]);
  if (isReadOnly(entity.class.prototype, property)) {
    throw new BadValue('It has a getter and no setter, so a row cannot be loaded into it. Add a setter.');
  }
  const type = resolveType(field.type ?? inferType(field), options);
  if (role === 'key' && (type.kind === 'json' || type.kind === 'array')) {
    throw new BadValue(`A key cannot have the type '${type.kind}'. Use a key of one or more simple columns.`);
  }
  if (role === 'version' && table.version)
    throw new BadValue(`${table.version.label} is already the version. Keep one @Version.`);

  const column = addColumn(table, {
    name: options.name ?? site.naming.column(property, table.name),
    type,
    nullable: options.nullable === true,
    property,
    label: property,
    fallback:
      role === 'key'
        ? keyFallback(field, type, isLoneKey)
        : role === 'version'
          ? { kind: 'constant', value: 1 }
          : defaultOf(field, type),
  });
  draft(entity).fields.set(property, column as FieldModel);
  if (role === 'key') table.key.push(column);
  if (role === 'version') table.version = column;
  if (options.unique) table.uniques.push({ name: '', columns: [column], deferrable: false });
  else if (options.index) table.indexes.push({ name: '', columns: [column] });
}

function isReadOnly(holder: object | null, property: string): boolean {
  if (!holder) return false;
  const descriptor = Object.getOwnPropertyDescriptor(holder, property);
  return descriptor ? !descriptor.set && !descriptor.writable : isReadOnly(Object.getPrototypeOf(holder), property);
}

function inferType({ role, designType }: Declared): TypeName {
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
