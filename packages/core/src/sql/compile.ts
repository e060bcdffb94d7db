import { QueryError } from '../errors/errors.js';
import type { ColumnModel, TableModel } from '../metadata/model.js';
import { BASIC } from '../types/resolve-type.js';
import type { Dialect, Statement } from './dialect.js';
import { quote, quoteAll, quoteTable } from './identifiers.js';
import { columnsReadBy } from './inspect.js';
import { NodeCompiler } from './node-compiler.js';
import { allEqual, columnsOf, logic, outputOf, value } from './nodes.js';
import { isSameNode } from './same-node.js';
import type { Body, BulkWrite, Compound, Cte, FragmentNode, Join, Select, Source, SqlNode } from './tree.js';

export function compileSelect(select: Select, dialect: Dialect): Statement {
  const compiler = new Compiler(dialect);
  return compiler.finish(() => compiler.select(select), select.columns);
}

export function compileChange(change: BulkWrite, dialect: Dialect): Statement {
  const compiler = new Compiler(dialect);
  return compiler.finish(() => compiler.change(change), change.returning);
}

export function compileFragment(fragment: FragmentNode, dialect: Dialect): Statement {
  const compiler = new Compiler(dialect);
  return compiler.finish(() => compiler.node(fragment), []);
}

/** SQL text with no values in it. */
export function plainStatement(sql: string): Statement {
  return { sql, parameters: [], results: [], compared: [], longestList: 0 };
}

/** Renders whole statements. */
class Compiler extends NodeCompiler {
  readonly #sources: Source[] = [];
  readonly #ctes: Cte[] = [];
  /** PostgreSQL takes $1 and $2 for different values, so a grouped expression must repeat its very text. */
  #repeated: { readonly node: SqlNode; sql?: string }[] = [];

  override node(node: SqlNode): string {
    const twin = this.#repeated.length > 0 ? this.#repeated.find((term) => isSameNode(term.node, node)) : undefined;
    if (!twin) return super.node(node);
    twin.sql ??= super.node(node);
    return twin.sql;
  }

  select(select: Select, column: (node: SqlNode, position: number) => string = (node) => this.operand(node)): string {
    const { columns, from, joins = [], where, groupBy, having, distinct, limit, offset, lock } = select;
    const outer = this.#repeated;
    if ((groupBy || distinct) && this.dialect.placeholder(1) !== this.dialect.placeholder(2)) {
      const computed = [...(groupBy ?? []), ...(distinct ? columns : [])].filter(
        ({ kind }) => kind !== 'column' && kind !== 'value',
      );
      this.#repeated = [...outer, ...computed.map((node) => ({ node }))];
    }
    this.declare(from);
    this.#declareJoins(joins);

    // A join that keeps rows with no match would take a row that is filtered out afterwards for a match.
    const isFilteredFirst = joins.some(({ kind }) => kind === 'right' || kind === 'full');
    // After waiting for a lock, PostgreSQL reads and tests again only the rows that it locked.
    const lockedParts = lock && this.dialect.hasRowLocks && 'table' in from ? from.certainParts : undefined;
    let sql = `${this.#with(select.with)}select ${distinct ? 'distinct ' : ''}${this.list(columns, column)} from `;
    sql +=
      (isFilteredFirst ? this.#filtered(from) : this.source(from)) +
      this.#parts(from, lockedParts) +
      this.#joins(joins);
    sql += this.#where(isFilteredFirst ? where : both(conditionOf(from), where));
    if (groupBy) sql += ` group by ${this.list(groupBy, (node) => this.comparable(node))}`;
    if (having) sql += ` having ${this.node(having)}`;
    sql += this.orderBy(select.orderBy);
    // A bound limit makes SQLite plan the statement again each time. This is a checked integer.
    if (limit !== undefined || offset !== undefined) sql += ` limit ${limit ?? this.dialect.noLimit}`;
    if (offset !== undefined) sql += ` offset ${this.node(value(offset, BASIC.integer))}`;
    if (lock && this.dialect.hasRowLocks) {
      const aliases = [this.#alias(from), ...(lockedParts ?? []).map((part) => this.#partAlias(from, part))];
      sql += ` for ${lock.mode} of ${aliases.join(', ')}${lock.wait ? ` ${lock.wait}` : ''}`;
    }
    this.#repeated = outer;
    return sql;
  }

  change({ with: ctes, target, set, from, where, returning }: BulkWrite): string {
    this.declare(target);
    if (from) this.declare(from);
    let sql = `${this.#with(ctes)}${set ? 'update' : 'delete from'} ${this.source(target)}`;
    if (set) sql += ` set ${this.list([...set], ([{ name }, node]) => `${quote(name)} = ${this.operand(node)}`)}`;
    if (from) sql += ` from ${this.source(from)}`;
    sql += this.#where(both(target.where, where));
    return returning.length > 0 ? `${sql} returning ${quoteAll(returning)}` : sql;
  }

  protected declare(source: Source): void {
    if (!this.#sources.includes(source)) this.#sources.push(source);
  }

  protected source(source: Source): string {
    const alias = this.#alias(source);
    if ('table' in source) return `${quoteTable(source.table)} as ${alias}`;
    if ('cte' in source) return `${this.#cteName(source.cte)} as ${alias}`;
    return `(${'body' in source ? this.#body(source.body) : this.node(source.raw)}) as ${alias}`;
  }

  protected qualifier(source: Source, column?: ColumnModel): string {
    return column?.table.partOf ? `${this.#partAlias(source, column.table)}.` : `${this.#alias(source)}.`;
  }

  #where(condition: SqlNode | undefined): string {
    return condition ? ` where ${this.node(condition)}` : '';
  }

  // (select t0.* from book as t0 where …) as t0
  #filtered(source: Source): string {
    const condition = conditionOf(source);
    if (!condition) return this.source(source);
    const alias = this.#alias(source);
    return `(select ${alias}.* from ${this.source(source)}${this.#parts(source)}${this.#where(condition)}) as ${alias}`;
  }

  /** Joins the tables of subclasses. Both engines skip those that nothing reads. Only an inner join can be locked. */
  #parts(source: Source, locked?: readonly TableModel[]): string {
    if (!('table' in source)) return '';
    let sql = '';
    for (const part of source.table.parts) {
      const on = allEqual(columnsOf(source, part.key), columnsOf(source, source.table.key));
      sql += ` ${locked?.includes(part) ? 'inner' : 'left'} join ${quoteTable(part)} as ${this.#partAlias(source, part)} on ${this.node(on)}`;
    }
    return sql;
  }

  #body(body: Body): string {
    const named = (select: Select): string => this.select(select, (node, i) => `${this.operand(node)} as c${i}`);
    if (!('operator' in body)) return named(body);
    const chained = chainedIn(body);
    const start = this.#with(body.with) + (chained ? this.#body(chained) : named(bare(body.left)));
    return `${start} ${body.operator} ${named(bare(body.right))}`;
  }

  #with(ctes: readonly Cte[] | undefined): string {
    if (!ctes?.length) return '';
    const define = (cte: Cte): string =>
      `${this.#cteName(cte)} as ${cte.materialized ? 'materialized ' : ''}(${this.#body(cte.body)})`;
    return `with ${ctes.some(({ recursive }) => recursive) ? 'recursive ' : ''}${this.list(ctes, define)} `;
  }

  #declareJoins(joins: readonly Join[]): void {
    for (const { source, nested } of joins) {
      this.declare(source);
      if (nested) this.#declareJoins(nested);
    }
  }

  #joins(joins: readonly Join[]): string {
    let sql = '';
    for (const { kind, source, nested, on } of joins) {
      const isFilteredFirst = kind !== 'inner' && kind !== 'left';
      const condition = isFilteredFirst ? on : both(on, conditionOf(source));
      const isBracketed = !!nested?.length || (!!condition && readsPart(condition, source));
      const table = isFilteredFirst ? this.#filtered(source) : this.source(source);
      // SQLite computes a bracketed join whole, so the parts come after the condition where they can.
      sql += isBracketed
        ? ` ${kind} join (${table}${this.#parts(source)}${this.#joins(nested ?? [])})`
        : ` ${kind} join ${table}`;
      if (condition) sql += ` on ${this.node(condition)}`;
      if (!isBracketed) sql += this.#parts(source);
    }
    return sql;
  }

  #cteName(cte: Cte): string {
    if (!this.#ctes.includes(cte)) this.#ctes.push(cte);
    return `tenon_cte${this.#ctes.indexOf(cte)}`;
  }

  #partAlias(source: Source, { rank }: TableModel): string {
    return `${this.#alias(source)}_${rank}`;
  }

  #alias(source: Source): string {
    const position = this.#sources.indexOf(source);
    if (position >= 0) return `t${position}`;
    throw new QueryError(
      'A row is used outside the query that it came from. Build each condition and subquery inside the callback that gets the row.',
    );
  }
}

/** The compound that the left side merely passes on. With the same operator, it needs no select around it. */
function chainedIn({ operator, left, with: ctes }: Compound): Compound | undefined {
  const { from, columns, joins, where, groupBy, having, distinct, limit, offset } = left;
  if (!('body' in from && 'operator' in from.body) || from.body.operator !== operator) return undefined;
  const isPassedOn =
    columns.length === from.body.left.columns.length &&
    columns.every((column, i) => column.kind === 'output' && column.source === from && column.name === `c${i}`);
  const addsClause = joins?.length || ctes?.length || where || groupBy || having || distinct;
  return isPassedOn && !addsClause && (limit ?? offset) === undefined ? from.body : undefined;
}

/** SQLite allows neither brackets around one side of a UNION, nor these clauses on it. */
function bare(select: Select): Select {
  if (select.limit === undefined && select.offset === undefined && !select.with?.length)
    return { ...select, orderBy: undefined };
  const from = { body: select };
  return { columns: select.columns.map((column, i) => outputOf(from, i, column)), from };
}

function conditionOf(source: Source): SqlNode | undefined {
  return 'table' in source ? source.where : undefined;
}

function both(a: SqlNode | undefined, b: SqlNode | undefined): SqlNode | undefined {
  return a && b ? logic('and', [a, b]) : (a ?? b);
}

function readsPart(condition: SqlNode, source: Source): boolean {
  if (!('table' in source) || source.table.parts.length === 0) return false;
  return columnsReadBy(condition).some((node) => node.source === source && node.column.table.partOf);
}
