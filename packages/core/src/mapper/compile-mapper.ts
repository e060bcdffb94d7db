import type { EntityModel, TableModel } from '../metadata/model.js';
import { identityAt, type StoredRow } from '../metadata/row-keys.js';
import type { Dialect } from '../sql/dialect.js';
import { isUnchanged } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';
import type { Instance } from './entity-state.js';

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
  const fields = [...entity.fields.values()].map((field) => ({
    ...field,
    access: `[${JSON.stringify(field.property)}]`,
  }));

  const assignments = fields.map(({ access, index: i, type }) =>
    type.plain
      ? `at = ${i}; this${access} = row[${i}];`
      : `at = ${i}; this${access} = row[${i}] === null ? null : type${i}.decode(row[${i}]);`,
  );
  const tests = fields.map(({ access, index: i, type }) => {
    const test = `!isUnchanged(type${i}, entity${access}, row[${i}])`;
    return type.plain ? `(entity${access} !== row[${i}] && ${test})` : test;
  });
  const guarded = (lines: string[]): string =>
    `let at = 0; try { ${lines.join('\n')} } catch (cause) { fail(row, at, cause); }`;

  const source = `'use strict';
    ${table.columns.map(({ index: i }) => `const type${i} = types[${i}], read${i} = readers[${i}];`).join('\n')}
    function Entity(row) { ${guarded(assignments)} }
    Entity.prototype = prototype;
    return {
      read(row) { ${guarded(readLines(table))} return row; },
      key: (row) => ${keyExpression(table)},
      hydrate: (row) => new Entity(row),
      fill(entity, row) { Entity.call(entity, row); },
      differs: (entity, row) => ${tests.join(' || ')},
    };`;
  const types = table.columns.map(({ type }) => type);
  const scope = {
    types,
    readers: types.map((type) => dialect.reader(type)),
    prototype: entity.class.prototype,
    keyColumns: table.key,
    isUnchanged,
    identityAt,
    fail,
  };
  return new Function(...Object.keys(scope), source)(...Object.values(scope));
}

function readLines(table: TableModel): string[] {
  // The key comes first, so that a complaint about another column can name the row.
  return [...new Set([...table.key, ...table.columns])].map(
    ({ index: i, nullable }) =>
      `at = ${i}; if (row[${i}] !== null) row[${i}] = read${i}(row[${i}]);${nullable ? '' : ' else throw undefined;'}`,
  );
}

function keyExpression({ key }: TableModel): string {
  return key.length === 1 && key[0].type.kind !== 'bytes' ? `row[${key[0].index}]` : 'identityAt(row, keyColumns)';
}
