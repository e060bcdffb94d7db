import { QueryError } from '../errors/errors.js';
import type { ColumnModel } from '../metadata/model.js';
import { BadValue } from '../types/column-type.js';
import { BASIC } from '../types/resolve-type.js';
import type { Dialect, SqlWriter, Statement } from './dialect.js';
import { quote, quoteTable } from './identifiers.js';
import { value } from './nodes.js';
import type { FragmentNode, LogicNode, OrderTerm, Select, Source, SqlNode } from './tree.js';

export function compileSelect(select: Select, dialect: Dialect): Statement {
  const compiler = new Compiler(dialect);
  return compiler.finish(() => compiler.select(select), select.columns);
}

export function compileFragment(fragment: FragmentNode, dialect: Dialect): Statement {
  const compiler = new Compiler(dialect);
  return compiler.finish(() => compiler.node(fragment), []);
}

/** SQL text with no values in it. */
export function plainStatement(sql: string): Statement {
  return { sql, parameters: [], results: [], compared: [], longestList: 0 };
}

/** Renders a tree as text. Values become parameters and names are quoted, so neither can become SQL. */
export class Compiler implements SqlWriter {
  protected readonly dialect: Dialect;
  readonly #parameters: unknown[] = [];
  readonly #compared: ColumnModel[] = [];
  readonly #sources: Source[] = [];
  #longestList = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  finish(render: () => string, columns: readonly SqlNode[]): Statement {
    try {
      return {
        sql: render(),
        parameters: this.#parameters,
        results: columns.map((column) => column.type),
        compared: this.#compared,
        longestList: this.#longestList,
      };
    } catch (error) {
      throw error instanceof BadValue ? new QueryError(error.message) : error;
    }
  }

  select({ columns, from, joins = [], where, orderBy = [], limit, offset }: Select): string {
    if ('table' in from) this.#sources.push(from);
    for (const { source } of joins) this.#sources.push(source);
    let sql = `select ${this.#list(columns, (column) => this.operand(column))} from `;
    sql += 'table' in from ? this.#table(from) : `(${this.select(from)}) as counted`;
    for (const { kind, source, on } of joins) sql += ` ${kind} join ${this.#table(source)} on ${this.node(on)}`;
    if (where) sql += ` where ${this.node(where)}`;
    if (orderBy.length > 0) sql += ` order by ${this.#list(orderBy, (term) => this.#order(term))}`;
    // A bound limit makes SQLite plan the statement again each time. These are checked integers.
    if (limit !== undefined || offset !== undefined) sql += ` limit ${limit ?? this.dialect.noLimit}`;
    if (offset !== undefined) sql += ` offset ${this.node(value(offset, BASIC.integer))}`;
    return sql;
  }

  node(node: SqlNode): string {
    switch (node.kind) {
      case 'column':
        return `${this.#alias(node.source)}.${quote(node.column.name)}`;
      case 'value':
        return this.dialect.typed(
          this.bind(node.value === null ? null : this.dialect.parameter(node.value, node.type)),
          node,
        );
      case 'compare':
        return `${this.comparable(node.left, node.right)} ${node.operator} ${this.comparable(node.right, node.left)}`;
      case 'and':
      case 'or':
        return this.#logic(node, node.operands);
      case 'not':
        return node.operand.nullable
          ? `${this.operand(node.operand)} is not true`
          : `not ${this.operand(node.operand)}`;
      case 'is null':
      case 'is not null':
        return `${this.operand(node.operand)} ${node.kind}`;
      case 'in list':
        this.#longestList = Math.max(this.#longestList, node.lists[0].length);
        return this.dialect.inList(node, this);
      case 'match':
        return this.dialect.match(node, this);
      case 'exists':
        return `exists (${this.select(node.select)})`;
      case 'subquery':
        return `(${this.select(node.select)})`;
      case 'fragment':
        return node.parts.map((part) => (typeof part === 'string' ? part : this.#inFragment(part))).join('');
    }
  }

  operand(node: SqlNode): string {
    const sql = this.node(node);
    return isTerm(node) ? sql : `(${sql})`;
  }

  comparable(node: SqlNode, other?: SqlNode): string {
    if (node.kind === 'column') this.#compared.push(node.column);
    return this.dialect.comparable(this.operand(node), node, other);
  }

  bind(parameter: unknown): string {
    return this.dialect.placeholder(this.#parameters.push(parameter));
  }

  /** A raw fragment inside another is text like the rest, and may be a whole clause. */
  #inFragment(part: SqlNode): string {
    return part.kind === 'fragment' ? this.node(part) : this.operand(part);
  }

  #logic(node: LogicNode, operands: readonly SqlNode[]): string {
    if (operands.length === 0) return node.kind === 'and' ? 'true' : 'false';
    // SQLite refuses an expression over 1,000 levels deep, and each operand of a flat chain adds one.
    if (operands.length > 100) {
      const half = operands.length >> 1;
      return `(${this.#logic(node, operands.slice(0, half))}) ${node.kind} (${this.#logic(node, operands.slice(half))})`;
    }
    const needsBrackets = ({ kind }: SqlNode): boolean => kind === 'and' || kind === 'or' || kind === 'fragment';
    return operands
      .map((operand) => (needsBrackets(operand) ? this.operand(operand) : this.node(operand)))
      .join(` ${node.kind} `);
  }

  #order({ node, descending, nullsFirst }: OrderTerm): string {
    const sql = this.comparable(node) + (descending ? ' desc' : '');
    const isNatural = nullsFirst === (this.dialect.nullsSortFirst !== descending);
    return isNatural || !node.nullable ? sql : `${sql} nulls ${nullsFirst ? 'first' : 'last'}`;
  }

  #table(source: Source): string {
    return `${quoteTable(source.table)} as ${this.#alias(source)}`;
  }

  #alias(source: Source): string {
    const position = this.#sources.indexOf(source);
    if (position >= 0) return `t${position}`;
    throw new QueryError(
      `A row of ${source.table.label} is used outside the query that it came from. Build each condition inside its own callback.`,
    );
  }

  #list<T>(items: readonly T[], render: (item: T) => string): string {
    let sql = render(items[0]);
    for (let i = 1; i < items.length; i++) sql += `, ${render(items[i])}`;
    return sql;
  }
}

/** Whether a node reads as one unit beside any operator. Only Tenon's own fragments have a type. */
function isTerm(node: SqlNode): boolean {
  const { kind } = node;
  return (
    kind === 'column' ||
    kind === 'value' ||
    kind === 'subquery' ||
    kind === 'exists' ||
    (kind === 'fragment' && node.type !== undefined)
  );
}
