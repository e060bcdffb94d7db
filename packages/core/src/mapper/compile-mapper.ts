import type { Instance } from '../instances/entity-state.js';
import { holdsValueOf, misshapen, valueObject } from '../instances/fields.js';
import type { EmbeddedModel, EntityModel, FieldModel, TableModel } from '../metadata/model.js';
import { identityAt, type StoredRow } from '../metadata/row-keys.js';
import type { Dialect } from '../sql/dialect.js';
import { isUnchanged } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';

// Straight-line code for one entity sees one shape of object, so V8 can inline every access.
// Only numbers and JSON string literals are ever written into it.

export interface CompiledMapper {
  /** Turns a raw row into a stored one, in place. */
  read(raw: unknown[]): StoredRow;
  key(row: StoredRow): Identity;
  /** Makes an instance from a row, without the class's constructor. */
  hydrate(row: StoredRow): Instance;
  /** Copies a row into an existing instance. */
  fill(entity: Instance, row: StoredRow): void;
  /** Whether any column's property differs from the snapshot. */
  differs(entity: Instance, row: StoredRow): boolean;
}

/** Throws the error for a column that cannot be read. `cause` is undefined for a null. */
export type ReadFailure = (row: unknown[], column: number, cause: unknown) => never;

export function compileMapper(entity: EntityModel, dialect: Dialect, fail: ReadFailure): CompiledMapper {
  const { table } = entity;
  const fields = [...entity.fields.values()];
  const access = ({ property }: FieldModel | EmbeddedModel): string => `[${JSON.stringify(property)}]`;
  const embedded = [...entity.embedded.values()];

  const assignments = fields
    .filter(({ isLazy }) => !isLazy)
    .map((field) => {
      const { index: i, type, holder } = field;
      const value = type.plain ? `row[${i}]` : `row[${i}] === null ? null : type${i}.decode(row[${i}])`;
      return `at = ${i}; ${holder ? `values[${i}]` : `this${access(field)}`} = ${value};`;
    });
  if (embedded.length > 0) assignments.unshift('const values = [], valueOf = (field) => values[field.index];');
  for (const [i, one] of embedded.entries())
    assignments.push(`at = ${one.columns[0].index}; this${access(one)} = valueObject(embedded[${i}], valueOf);`);

  const tests = fields.map((field) => {
    const { index: i, type } = field;
    if (field.holder || field.isLazy) return `!holdsValueOf(entity, columns[${i}], row)`;
    const test = `!isUnchanged(type${i}, entity${access(field)}, row[${i}])`;
    return type.plain ? `(entity${access(field)} !== row[${i}] && ${test})` : test;
  });
  if (embedded.length > 0) tests.push('embedded.some((one) => misshapen(entity, one, row).length > 0)');

  const guarded = (lines: string[]): string =>
    `let at = 0; try { ${lines.join('\n')} } catch (cause) { fail(row, at, cause); }`;
  const source = `'use strict';
    ${entity.columns.map(({ index: i }) => `const type${i} = columns[${i}].type, read${i} = readers[${i}];`).join('\n')}
    function Entity(row) { ${guarded(assignments)} }
    Entity.prototype = prototype;
    return {
      read(row) { ${guarded(readLines(entity))} return row; },
      key: (row) => ${keyExpression(table)},
      hydrate: (row) => new Entity(row),
      fill(entity, row) { Entity.call(entity, row); },
      differs: (entity, row) => ${tests.join(' || ') || 'false'},
    };`;
  const scope = {
    columns: table.columns,
    embedded,
    readers: table.columns.map(({ type }) => dialect.reader(type)),
    valueObject,
    holdsValueOf,
    misshapen,
    prototype: entity.class.prototype,
    keyColumns: table.key,
    isUnchanged,
    identityAt,
    fail,
  };
  return new Function(...Object.keys(scope), source)(...Object.values(scope));
}

function readLines({ table, columns: own }: EntityModel): string[] {
  // The key comes first, so that a complaint about another column can name the row.
  return [...new Set([...table.key, ...table.columns])].map((column) => {
    const { index: i, nullable, requiredIn } = column;
    if (!own.includes(column)) return `row[${i}] = null;`;
    if (column.isLazy) return `row[${i}] = undefined;`;
    const read = `at = ${i}; if (row[${i}] !== null) row[${i}] = read${i}(row[${i}]);`;
    if (column.none !== undefined) return `${read} if (row[${i}] === columns[${i}].none) row[${i}] = null;`;
    if (requiredIn)
      return `${read} else if (${requiredIn.columns.map(({ index }) => `row[${index}] !== null`).join(' || ')}) throw undefined;`;
    return nullable ? read : `${read} else throw undefined;`;
  });
}

function keyExpression({ key }: TableModel): string {
  return key.length === 1 && key[0].type.kind !== 'bytes' ? `row[${key[0].index}]` : 'identityAt(row, keyColumns)';
}
