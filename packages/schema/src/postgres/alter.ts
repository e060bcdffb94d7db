import { quote } from 'tenon-orm/driver';
import { constraintClause, createIndex, createIndexes, createTable, createView, isConstraint } from '../ddl.js';
import { compare, lossOfTables, without } from '../diff/changes.js';
import { lockNote, type Step, steps } from '../diff/step.js';
import { plainName, quoteName } from '../model/names.js';
import type {
  DatabaseConstraint,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseSchema,
  DatabaseTable,
} from '../model/schema.js';
import { inOrderOfUse } from '../model/view-order.js';
import { alterColumns } from './alter-columns.js';
import { alterTypes } from './alter-types.js';
import { disturbedViews, planTables } from './disturbed.js';

/** Takes things down from the outside in, and then builds them up from the inside out. */
export function alter(from: DatabaseSchema, to: DatabaseSchema): Step[] {
  const { dropped, added, kept } = compare(from.tables, to.tables);
  const types = alterTypes(from, to);
  const changes = planTables(kept, types.remade);
  const views = disturbedViews(from, to, changes, dropped);
  const staying = without(from.views, views.from);
  return [
    ...steps(without(to.schemas, from.schemas).map((schema) => `create schema if not exists ${quote(schema)}`)),
    ...inOrderOfUse(views.from, 'postgres')
      .reverse()
      .map((view) => ({ sql: `drop view ${quoteName(view)}`, notes: ['Its grants and comments go with it.'] })),
    ...changes.flatMap((change) => change.foreignKeys.from.map((key) => dropConstraint(change.from, key))),
    ...(dropped.length > 0 ? [dropTables(dropped)] : []),
    ...changes.flatMap((change) => [
      ...change.checks.from.map((check) => dropConstraint(change.from, check)),
      ...change.indexes.from.map((index) => dropIndex(change.from, index)),
    ]),
    ...types.before,
    ...changes.flatMap((change) => alterColumns(change, to.types, staying)),
    ...types.after,
    ...steps(added.flatMap((table) => [createTable({ ...table, foreignKeys: [] }), ...createIndexes(table)])),
    ...changes.flatMap((change) => [
      ...change.indexes.to.map((index) => addIndex(change.to, index)),
      ...change.checks.to.map((check) =>
        addConstraint(change.to, check, [lockNote(change.to, 'every row is checked')]),
      ),
    ]),
    // Last, since tables may form a cycle.
    ...[
      ...added.map((table) => ({ table, keys: table.foreignKeys })),
      ...changes.map((one) => ({ table: one.to, keys: one.foreignKeys.to })),
    ].flatMap(({ table, keys }) =>
      keys.map((key) => {
        const locked = [...new Set([table, key.target].map(plainName))].filter(
          (name) => !added.some((one) => plainName(one) === name),
        );
        return addConstraint(
          table,
          key,
          locked.length > 0 ? [`Locks ${locked.join(' and ')} against writes while the rows are checked.`] : [],
        );
      }),
    ),
    ...steps(inOrderOfUse(views.to, 'postgres').flatMap(createView)),
    ...steps(without(from.schemas, to.schemas).map((schema) => `drop schema ${quote(schema)}`)),
  ];
}

/** In one statement, since they may refer to each other. */
function dropTables(tables: readonly DatabaseTable[]): Step {
  const targets = tables.flatMap(({ foreignKeys }) => foreignKeys.map(({ target }) => target));
  return {
    sql: `drop table ${tables.map(quoteName).join(', ')}`,
    notes: [lockNote([...tables, ...targets])],
    loss: lossOfTables(tables),
  };
}

function dropConstraint(table: DatabaseTable, constraint: DatabaseConstraint | DatabaseForeignKey): Step {
  const locked = 'target' in constraint ? [table, constraint.target] : table;
  return {
    sql: `alter table ${quoteName(table)} drop constraint ${quote(constraint.name)}`,
    notes: [lockNote(locked)],
  };
}

function addConstraint(table: DatabaseTable, constraint: DatabaseConstraint, notes: readonly string[]): Step {
  return { sql: `alter table ${quoteName(table)} add ${constraintClause(constraint)}`, notes };
}

function dropIndex(table: DatabaseTable, index: DatabaseIndex): Step {
  if (isConstraint(index)) return dropConstraint(table, index);
  return { sql: `drop index ${quoteName({ schema: table.schema, name: index.name })}`, notes: [lockNote(table)] };
}

function addIndex(table: DatabaseTable, index: DatabaseIndex): Step {
  if (isConstraint(index)) return addConstraint(table, index, [lockNote(table, 'its index is built')]);
  const note = `Locks ${plainName(table)} against writes while the index is built. CREATE INDEX CONCURRENTLY does not, in a migration without a transaction.`;
  return { sql: createIndex(table, index), notes: [note] };
}
