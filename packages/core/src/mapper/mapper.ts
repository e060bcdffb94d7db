import { DataError, MappingError } from '../errors/errors.js';
import type { Instance } from '../instances/entity-state.js';
import { stateOf } from '../instances/entity-state.js';
import type { TableModel } from '../metadata/model.js';
import { type ColumnModel, type EntityModel, labelOf } from '../metadata/model.js';
import { describeKey, describeRow, identityAt, type StoredRow } from '../metadata/row-keys.js';
import type { Dialect } from '../sql/dialect.js';
import { BadValue } from '../types/column-type.js';
import { type CompiledMapper, compileMapper } from './compile-mapper.js';
import { readColumn, unreadable } from './read-column.js';

/** Converts between rows and instances. In a hierarchy, each row's discriminator picks its class. */
export type Mapper = CompiledMapper;

/** The mappers of one connection. Each is compiled when it is first needed. */
export class Mappers {
  readonly #dialect: Dialect;
  readonly #compiled: Mapper[] = [];

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  for({ table }: Pick<EntityModel, 'table'>): Mapper {
    this.#compiled[table.rank] ??= table.discriminator
      ? hierarchyMapper(table, table.discriminator, this.#dialect)
      : classMapper(table.entity as EntityModel, this.#dialect);
    return this.#compiled[table.rank];
  }
}

function hierarchyMapper(table: TableModel, discriminator: ColumnModel, dialect: Dialect): Mapper {
  const root = table.entity as EntityModel;
  const mappers = new Map<unknown, Mapper>();
  for (const entity of root.family)
    if (entity.discriminatorValue !== undefined) mappers.set(entity.discriminatorValue, classMapper(entity, dialect));
  const of = (row: StoredRow): Mapper => mappers.get(row[discriminator.index]) as Mapper;
  const readValue = dialect.reader(discriminator.type);
  const marking = (marked: unknown): Mapper | undefined => {
    try {
      return marked === null ? undefined : mappers.get(readValue(marked));
    } catch {
      // A value of another type marks no class either.
      return undefined;
    }
  };

  return {
    read(raw: unknown[]): StoredRow {
      const mapper = marking(raw[discriminator.index]);
      if (mapper) return mapper.read(raw);
      const key = table.key.map((column) => readColumn(dialect, column, raw[column.index]));
      const row = describeKey(table.lookups[0], key);
      const fix = 'Mend the row, or add its class to `entities`.';
      if (!discriminator.isVirtual)
        throw unreadable(discriminator, new BadValue(`It is none of: ${[...mappers.keys()].join(', ')}. ${fix}`), row);
      throw new DataError(
        `Cannot tell the class of ${row}, in table "${table.name}". The tables of its subclasses give it several classes, or only an abstract one. ${fix}`,
      );
    },
    key: (row) => identityAt(row, table.key),
    hydrate: (row) => of(row).hydrate(row),
    fill: (entity, row) => of(row).fill(entity, row),
    differs: (entity, row) => of(row).differs(entity, row),
  };
}

function classMapper(entity: EntityModel, dialect: Dialect): Mapper {
  const { table, create } = entity;
  const compiled = compileMapper(entity, dialect, (row, index, cause) => {
    const column = table.columns[index];
    if ((column.holder || !create) && cause instanceof TypeError && /private/i.test(cause.message)) {
      const fix = column.holder
        ? 'Give @Embedded the option { create }.'
        : `Write @Entity({ create: () => new ${entity.name}() }).`;
      throw new MappingError([
        `${labelOf(column)}: Loading calls no constructor, so the #private fields are missing. ${fix}`,
      ]);
    }
    // A key that cannot be read may have been rounded, and would name another row.
    throw unreadable(column, cause, table.key.includes(column) ? undefined : describeRow(table, row));
  });
  if (!create) return compiled;

  const unloaded = [...entity.relations, ...[...entity.fields.values()].filter(({ isLazy }) => isLazy)].map(
    ({ property }) => property,
  );
  return {
    ...compiled,
    hydrate(row: StoredRow): Instance {
      const instance = blank(entity, unloaded);
      compiled.fill(instance, row);
      return instance;
    },
  };
}

/** An instance from the entity's factory, without the properties that would pass for loaded ones. */
export function blank(entity: EntityModel, unloaded: readonly string[]): Instance {
  const instance = entity.create?.() as Instance;
  if (!(instance instanceof entity.class) || stateOf(instance)) {
    throw new MappingError([
      `${entity.name}: Its { create } must return a fresh instance of ${entity.name} each time.`,
    ]);
  }
  for (const property of unloaded) delete instance[property];
  return instance;
}
