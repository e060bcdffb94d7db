import type { TableModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { compileSelect } from './compile.js';
import type { Dialect, Statement } from './dialect.js';
import { columnsOf, inList, value } from './nodes.js';

interface Template {
  readonly statement: Statement;
  /** How the dialect typed each parameter, which can depend on its value. */
  readonly typing: string;
}

/** A table belongs to one connection, and so to one dialect. */
const templates = new WeakMap<TableModel, Template>();

/** Selects whole rows of a plain table by key. The statement for one key is the commonest of all, so its text is kept. */
export function keyLookup(table: TableModel, keys: readonly (readonly Stored[])[], dialect: Dialect): Statement {
  const [key] = keys;
  // A decimal may be refused as a parameter, which only the compiler reports properly.
  if (keys.length !== 1 || table.key.some(({ type }) => type.kind === 'decimal'))
    return compileLookup(table, keys, dialect);
  let typing = '';
  for (let i = 0; i < key.length; i++) typing += dialect.typed('?', value(key[i], table.key[i].type));
  const template = templates.get(table);
  if (template?.typing === typing) {
    const { sql, results, compared } = template.statement;
    const parameters = table.key.map(({ type }, i) => dialect.parameter(key[i], type));
    return { sql, parameters, results, compared, longestList: 0, needsOneRow: true };
  }
  const statement = compileLookup(table, keys, dialect);
  templates.set(table, { statement: { ...statement, parameters: [] }, typing });
  return statement;
}

function compileLookup(table: TableModel, keys: readonly (readonly Stored[])[], dialect: Dialect): Statement {
  const source = { table };
  const where = inList(columnsOf(source, table.key), keys);
  return compileSelect({ columns: columnsOf(source, table.columns), from: source, where }, dialect);
}
