import { QueryError } from '../errors/errors.js';
import type { ColumnModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { BadValue } from '../types/column-type.js';
import type { Dialect, SqlWriter, Statement } from './dialect.js';
import { quote } from './identifiers.js';
import { columnsBehind } from './inspect.js';
import { outputOf } from './nodes.js';
import { withoutQuantifier } from './quantifiers.js';
import type {
  AggregateNode,
  CaseNode,
  ColumnNode,
  GroupNode,
  ListNode,
  OrderTerm,
  QuantifiedNode,
  Select,
  Source,
  SqlNode,
  SubqueryNode,
  Window,
} from './tree.js';

const TERMS: ReadonlySet<SqlNode['kind']> = new Set([
  'column',
  'output',
  'value',
  'echo',
  'tuple',
  'subquery',
  'single',
  'exists',
  'list',
  'call',
  'case',
  'aggregate',
]);

const INDEXABLE: ReadonlySet<string> = new Set(['=', '<', '<=', '>', '>=']);

/** Renders expressions as text. Values become parameters and names are quoted, so neither can become SQL. */
export abstract class NodeCompiler implements SqlWriter {
  protected readonly dialect: Dialect;
  readonly #parameters: unknown[] = [];
  readonly #compared: ColumnModel[] = [];
  #longestList = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** What goes before the name of one of the source's columns. */
  protected abstract qualifier(source: Source, column?: ColumnModel): string;
  /** `column` renders each result column. */
  protected abstract select(select: Select, column?: (node: SqlNode, position: number) => string): string;
  /** A source and its alias, for a FROM clause. */
  protected abstract source(source: Source): string;
  protected abstract declare(source: Source): void;

  finish(render: () => string, columns: readonly Pick<SqlNode, 'type'>[]): Statement {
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

  node(node: SqlNode): string {
    switch (node.kind) {
      case 'column':
        return node.column.none === undefined ? this.#name(node) : `nullif(${this.#name(node)}, ${this.#none(node)})`;
      case 'output':
        return this.qualifier(node.source) + ('raw' in node.source ? quote(node.name) : node.name);
      case 'value':
        return this.dialect.typed(
          this.bind(node.value === null ? null : this.dialect.parameter(node.value, node.type)),
          node,
        );
      case 'echo':
        return this.bind(node.raw);
      case 'compare':
        if (INDEXABLE.has(node.operator) && (hasNone(node.left) || hasNone(node.right)))
          return this.#bare([node.left, node.right], ([left, right]) => ({ ...node, left, right }));
        return `${this.comparable(node.left, node.right)} ${node.operator} ${this.comparable(node.right, node.left)}`;
      case 'and':
      case 'or':
        return this.#logic(node, node.operands);
      case 'tuple':
        return `(${this.list(node.operands, (operand) => this.comparable(operand))})`;
      case 'not':
        return node.operand.nullable
          ? `${this.operand(node.operand)} is not true`
          : `not ${this.operand(node.operand)}`;
      case 'is null':
        return hasNone(node.operand)
          ? `(${this.#name(node.operand)} = ${this.#none(node.operand)} or ${this.#name(node.operand)} is null)`
          : `${this.operand(node.operand)} is null`;
      case 'is not null':
      case 'is true':
        return `${this.operand(node.operand)} ${node.kind}`;
      case 'in list':
        if (node.operands.some(hasNone)) return this.#bare(node.operands, (operands) => ({ ...node, operands }));
        this.#longestList = Math.max(this.#longestList, node.lists[0].length);
        return this.dialect.inList(node, this);
      case 'any':
      case 'all':
        return this.#quantified(node);
      case 'match':
        return this.dialect.match(node, this);
      case 'exists':
      case 'subquery':
      case 'single':
        return this.#subquery(node);
      case 'list':
        return this.#packed(node);
      case 'call':
        return this.dialect.call(node, this);
      case 'case':
        return this.#case(node);
      case 'aggregate':
        return this.dialect.aggregate(node, (name, wrap) => this.#aggregate(node, name, wrap));
      case 'fragment':
        // A raw fragment inside another is text like the rest, and may be a whole clause.
        return node.parts
          .map((part) =>
            typeof part === 'string'
              ? part
              : part.kind === 'fragment' && !part.type
                ? this.node(part)
                : this.argument(part),
          )
          .join('');
    }
  }

  operand(node: SqlNode): string {
    const sql = this.node(node);
    return TERMS.has(node.kind) || (node.kind === 'fragment' && node.isTerm) ? sql : `(${sql})`;
  }

  argument(node: SqlNode): string {
    if (node.kind === 'column') this.#compared.push(node.column);
    else if (node.kind === 'output') this.#compared.push(...columnsBehind(node));
    return this.operand(node);
  }

  comparable(node: SqlNode, other?: SqlNode): string {
    return this.dialect.comparable(this.argument(node), node, other);
  }

  bind(parameter: unknown): string {
    return this.dialect.placeholder(this.#parameters.push(parameter));
  }

  protected orderBy(terms: readonly OrderTerm[] = []): string {
    if (terms.length === 0) return '';
    return ` order by ${this.list(terms, ({ node, descending, nullsFirst }) => {
      const sql = this.comparable(node) + (descending ? ' desc' : '');
      const isNatural = nullsFirst === (this.dialect.nullsSortFirst !== descending);
      return isNatural || !node.nullable ? sql : `${sql} nulls ${nullsFirst ? 'first' : 'last'}`;
    })}`;
  }

  protected list<T>(items: readonly T[], render: (item: T, position: number) => string): string {
    let sql = render(items[0], 0);
    for (let i = 1; i < items.length; i++) sql += `, ${render(items[i], i)}`;
    return sql;
  }

  #name({ source, column }: ColumnNode): string {
    return this.qualifier(source, column) + quote(column.name);
  }

  #none({ column }: ColumnNode): string {
    return this.dialect.literal(column.none as Stored, column.type);
  }

  /** `a = ? and a <> 0` means the same as `nullif(a, 0) = ?`, and can use an index. */
  #bare(operands: readonly SqlNode[], rebuild: (operands: SqlNode[]) => SqlNode): string {
    const bare = operands.map((node) =>
      hasNone(node) ? { ...node, column: { ...node.column, none: undefined } } : node,
    );
    const others = operands.filter(hasNone).map((node) => ` and ${this.#name(node)} <> ${this.#none(node)}`);
    return this.node(rebuild(bare)) + others.join('');
  }

  #logic(node: GroupNode, operands: readonly SqlNode[]): string {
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

  #quantified(node: QuantifiedNode): string {
    const { kind, operator, operands, select } = node;
    const isIn = kind === 'any' && operator === '=';
    if (!isIn && !this.dialect.hasQuantifiers) return this.operand(withoutQuantifier(node));
    const left = this.list(operands, (operand, i) => this.comparable(operand, select.columns[i]));
    const right = this.select(select, (column, i) => this.comparable(column, operands[i]));
    return `${operands.length > 1 ? `(${left})` : left} ${isIn ? 'in' : `${operator} ${kind}`} (${right})`;
  }

  #subquery({ kind, select }: SubqueryNode): string {
    if (kind === 'exists') return `exists (${this.select(select)})`;
    const sql = this.select(select, (column) => this.argument(column) + (kind === 'single' ? ' as c0' : ''));
    return kind === 'single' ? this.dialect.single(sql) : `(${sql})`;
  }

  #packed({ source, width, orderBy }: ListNode): string {
    this.declare(source);
    const columns = source.body.columns.slice(0, width).map((column, i) => outputOf(source, i, column));
    return `(select ${this.dialect.pack(columns, () => this.orderBy(orderBy), this)} from ${this.source(source)})`;
  }

  #case({ conditions, results }: CaseNode): string {
    const branches = results.map(
      (result, i) =>
        `${i < conditions.length ? `when ${this.node(conditions[i])} then` : 'else'} ${this.argument(result)}`,
    );
    return `case ${branches.join(' ')} end`;
  }

  #aggregate(
    { args, distinct, filter, window }: AggregateNode,
    name: string,
    wrap = (sql: string): string => sql,
  ): string {
    const given = args.length > 0 ? this.list(args, (arg) => wrap(this.argument(arg))) : name === 'count' ? '*' : '';
    return `${name}(${distinct ? 'distinct ' : ''}${given})${filter ? ` filter (where ${this.node(filter)})` : ''}${window ? ` over (${this.#window(window)})` : ''}`;
  }

  #window({ partitionBy, orderBy, frame }: Window): string {
    const bound = (rows: number, side: string): string =>
      rows === 0 ? 'current row' : `${Number.isFinite(rows) ? rows : 'unbounded'} ${side}`;
    const partition =
      partitionBy.length > 0 ? `partition by ${this.list(partitionBy, (node) => this.comparable(node))}` : '';
    return `${partition}${this.orderBy(orderBy)}${frame ? ` rows between ${bound(frame[0], 'preceding')} and ${bound(frame[1], 'following')}` : ''}`.trimStart();
  }
}

function hasNone(node: SqlNode): node is ColumnNode {
  return node.kind === 'column' && node.column.none !== undefined;
}
