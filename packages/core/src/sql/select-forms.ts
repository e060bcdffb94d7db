import type { TableModel } from '../metadata/model.js';
import { BASIC } from '../types/resolve-type.js';
import { compileSelect } from './compile.js';
import type { Dialect, Statement } from './dialect.js';
import { value } from './nodes.js';
import type { Select, SqlNode, TableSource, ValueNode } from './tree.js';

/** How many forms a table keeps. They are searched one by one, and the oldest makes room. */
const CAPACITY = 32;
/** A longer `and` or `or` was made from a list, and will hardly come again. */
const LONGEST_GROUP = 20;

interface Compiled {
  readonly parts: readonly unknown[];
  readonly statement: Statement;
}

const compiled = new WeakMap<TableModel, Compiled[]>();

/**
 * As `compileSelect`. Most selects filter and sort one table, and differ from an earlier one in their values alone, so
 * those take its text.
 */
export function statementFor(select: Select, dialect: Dialect): Statement {
  const form = 'table' in select.from ? new Form(select.from, dialect) : undefined;
  if (!form?.addSelect(select)) return compileSelect(select, dialect);

  const { table } = select.from as TableSource;
  const known = compiled.get(table) ?? [];
  for (const { parts, statement } of known) {
    if (!form.equals(parts)) continue;
    const { sql, results, compared } = statement;
    return { sql, parameters: form.parameters, results, compared, longestList: 0 };
  }
  const statement = compileSelect(select, dialect);
  const entry = { parts: form.parts, statement: { ...statement, parameters: [] } };
  compiled.set(table, [...known.slice(1 - CAPACITY), entry]);
  return statement;
}

/** A select, taken apart into its parameters and all that its text depends on. Adding fails for any harder SQL. */
class Form {
  readonly parts: unknown[];
  /** In the order of the text. */
  readonly parameters: unknown[] = [];
  readonly #source: TableSource;
  readonly #dialect: Dialect;

  constructor(source: TableSource, dialect: Dialect) {
    this.parts = [dialect];
    this.#source = source;
    this.#dialect = dialect;
  }

  addSelect(select: Select): boolean {
    const { columns, where, orderBy = [], limit, offset } = select;
    if (
      select.with?.length ||
      select.joins?.length ||
      select.groupBy ||
      select.having ||
      select.distinct ||
      select.lock
    )
      return false;
    const own = this.#source.where;
    this.parts.push(columns.length, !own, !where, orderBy.length, limit, offset === undefined);
    if (!this.#addAll(columns) || (own && !this.#add(own)) || (where && !this.#add(where))) return false;
    for (const { node, descending, nullsFirst } of orderBy) {
      this.parts.push(descending, nullsFirst, node.nullable);
      if (!this.#add(node)) return false;
    }
    return offset === undefined || this.#addValue(value(offset, BASIC.integer));
  }

  equals(other: readonly unknown[]): boolean {
    const { parts } = this;
    if (parts.length !== other.length) return false;
    // From the end, since the forms of one table mostly begin with the same columns.
    for (let i = parts.length - 1; i >= 0; i--) if (parts[i] !== other[i]) return false;
    return true;
  }

  #addAll(nodes: readonly SqlNode[]): boolean {
    for (const node of nodes) if (!this.#add(node)) return false;
    return true;
  }

  #add(node: SqlNode): boolean {
    switch (node.kind) {
      case 'column':
        this.parts.push(node.column);
        return node.source === this.#source && node.type === node.column.type;
      case 'value':
        return this.#addValue(node);
      case 'compare':
        this.parts.push(node.operator);
        return this.#add(node.left) && this.#add(node.right);
      case 'and':
      case 'or':
        this.parts.push(node.kind, node.operands.length);
        return node.operands.length <= LONGEST_GROUP && this.#addAll(node.operands);
      case 'is null':
      case 'is not null':
        this.parts.push(node.kind);
        return this.#add(node.operand);
      default:
        return false;
    }
  }

  #addValue(node: ValueNode): boolean {
    const { value: stored, type } = node;
    // How a parameter is typed can depend on its value.
    this.parts.push(type, node.nullable, this.#dialect.typed('?', node));
    try {
      this.parameters.push(stored === null ? null : this.#dialect.parameter(stored, type));
      return true;
    } catch {
      // The compiler reports it.
      return false;
    }
  }
}
