import { DataError, MappingError } from '../errors/errors.js';
import { messageOf } from '../errors/wording.js';
import { type ColumnModel, type EntityModel, labelOf, propertiesOf } from '../metadata/model.js';
import { describeRow, type StoredRow } from '../metadata/row-keys.js';
import type { Dialect } from '../sql/dialect.js';
import { BadValue, decodeOrNull, type Stored } from '../types/column-type.js';
import { type CompiledMapper, compileMapper } from './compile-mapper.js';
import { type Instance, stateOf } from './entity-state.js';
import { standInPrototype } from './stand-in.js';

/** Converts between the rows and the instances of one entity. */
export interface Mapper extends CompiledMapper {
  /** An instance that has its key alone. */
  standIn(row: StoredRow): Instance;
}

/** The mappers of one connection. Each is compiled when it is first needed. */
export class Mappers {
  readonly #dialect: Dialect;
  readonly #compiled: Mapper[] = [];

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  for(entity: EntityModel): Mapper {
    this.#compiled[entity.table.rank] ??= createMapper(entity, this.#dialect);
    return this.#compiled[entity.table.rank];
  }
}

function createMapper(entity: EntityModel, dialect: Dialect): Mapper {
  const { table, create } = entity;
  const compiled = compileMapper(entity, dialect, (row, index, cause) => {
    const column = table.columns[index];
    if (!create && cause instanceof TypeError && /private/i.test(cause.message)) {
      throw new MappingError([
        `${labelOf(column)}: Loading calls no constructor, so the #private fields are missing. Write @Entity({ create: () => new ${entity.name}() }).`,
      ]);
    }
    // A key that cannot be read may have been rounded, and would name another row.
    throw unreadable(column, cause, table.key.includes(column) ? undefined : describeRow(table, row));
  });
  const hydrateBlank = (row: StoredRow): Instance => {
    const instance = blank(
      entity,
      entity.relations.map(({ property }) => property),
    );
    compiled.fill(instance, row);
    return instance;
  };
  let standIns: object | undefined;
  return {
    ...compiled,
    hydrate: create ? hydrateBlank : compiled.hydrate,
    standIn(row: StoredRow): Instance {
      standIns ??= standInPrototype(entity);
      const instance: Instance = create
        ? Object.setPrototypeOf(blank(entity, propertiesOf(entity)), standIns)
        : Object.create(standIns);
      for (const { label, type, index } of table.key) instance[label] = decodeOrNull(type, row[index]);
      return instance;
    },
  };
}

/** An instance from the entity's factory, without the properties that would pass for loaded ones. */
function blank(entity: EntityModel, unloaded: readonly string[]): Instance {
  const instance = entity.create?.() as Instance;
  if (!(instance instanceof entity.class) || stateOf(instance)) {
    throw new MappingError([
      `${entity.name}: Its { create } must return a fresh instance of ${entity.name} each time.`,
    ]);
  }
  for (const property of unloaded) delete instance[property];
  return instance;
}

/** Reads one raw value that is not part of a whole row. */
export function readColumn(dialect: Dialect, column: ColumnModel, raw: unknown): Stored {
  if (raw === null && column.fallback?.kind === 'sequence') {
    throw new DataError(
      `The database generated no key for ${labelOf(column)}. Make column "${column.name}" of table "${column.table.name}" generate its values, or assign the key and map it with { generated: false }.`,
    );
  }
  if (raw === null && !column.nullable) throw unreadable(column, undefined);
  try {
    return raw === null ? null : dialect.reader(column.type)(raw);
  } catch (cause) {
    throw unreadable(column, cause);
  }
}

export function unreadable(column: ColumnModel, cause: unknown, row?: string): DataError {
  const reason =
    cause === undefined ? 'It is null. Mend the row, or map the column with { nullable: true }.' : messageOf(cause);
  const place = `column "${column.name}" of table "${column.table.name}"${row ? `, in ${row}` : ''}`;
  const options = cause === undefined || cause instanceof BadValue ? undefined : { cause };
  return new DataError(`Cannot read ${labelOf(column)} from ${place}. ${reason}`, options);
}
