import { QueryError } from '../errors/errors.js';
import { columnIn } from '../metadata/hierarchy.js';
import type {
  CheckModel,
  ColumnModel,
  DomainType,
  EntityModel,
  IndexModel,
  IndexRule,
  TableModel,
} from '../metadata/model.js';
import { labelOf } from '../metadata/model.js';
import { valuesAt } from '../metadata/row-keys.js';
import { compileCheck } from '../sql/compile-check.js';
import type { Dialect } from '../sql/dialect.js';
import { evaluatorOf } from '../sql/evaluate.js';
import { columnsReadBy, holds, subqueryOf } from '../sql/inspect.js';
import { ascending, fragment, logic, negate, TRUE } from '../sql/nodes.js';
import type { OrderTerm, SqlNode, TableSource } from '../sql/tree.js';
import { building } from './build/build-context.js';
import { checkRowwise } from './build/grouping.js';
import { filterNode } from './rows/filter.js';
import { formulaNode } from './rows/formula.js';
import { groupingNodes } from './rows/grouping-nodes.js';
import { newScope, Place, placeOf } from './rows/place.js';
import { rowAt } from './rows/row.js';
import { isOfClass } from './rows/table-source.js';
import { Expression } from './terms/expression.js';
import { conditionNode } from './terms/operands.js';
import { Ordering } from './terms/ordering.js';
import { Visibility } from './visibility.js';

// The expressions that a mapping puts into DDL. Each sees one row of one table.

/** The condition of a `@Check`. In a single table, that of a subclass lets the rows of other classes through. */
export function checkCondition({ entity, condition }: CheckModel): SqlNode {
  const source = { table: entity.table };
  const [node] =
    typeof condition === 'string'
      ? [fragment([condition])]
      : onOneRow(entity, source, 'check', (row) => [filterNode([row], condition)]);
  checkStoredIn(entity.home, [node], 'check');
  return entity.base && entity.home === entity.table ? logic('or', [negate(isOfClass(source, entity)), node]) : node;
}

/** The check of a domain, in which the SQL `subject` stands for the value. A null passes. */
export function domainCondition({ base, check }: DomainType, subject: string): SqlNode | undefined {
  if (!check) return undefined;
  return building(undefined, Visibility.ALL, () => {
    const value = { ...fragment([subject], base, false), isTerm: true };
    const node = checkRowwise(conditionNode(check(new Expression(value) as never)), 'this check');
    if (holds(node, (part) => subqueryOf(part) !== undefined))
      throw new QueryError("A domain's check sees one value alone, and can hold no subquery.");
    return node;
  });
}

/** What a generated column computes. */
export function generatedValue(column: ColumnModel): SqlNode {
  const entity = column.entity as EntityModel;
  const [node] = onOneRow(entity, { table: entity.table }, 'generated column', (row) => [formulaNode(column, row)]);
  checkStoredIn(column.table, [node], 'generated column');
  const other = columnsReadBy(node).find((read) => read.column.formula);
  if (other)
    throw new QueryError(
      `A generated column cannot use ${labelOf(other.column)}, which is generated too. Repeat its expression, or use @Formula.`,
    );
  return node;
}

/** The terms and the condition of an index that is more than a list of columns. */
export function indexTerms({ entity, terms, where }: Pick<IndexRule, 'entity' | 'terms' | 'where'>): {
  terms: OrderTerm[];
  where: SqlNode | undefined;
} {
  if (typeof terms !== 'function') throw notTerms();
  let ordered: OrderTerm[] = [];
  const source = { table: entity.table };
  onOneRow(entity, source, 'index', (row) => {
    ordered = [terms(row as never)]
      .flat()
      .flatMap((item) => (item instanceof Ordering ? Ordering.terms(item) : termNodes(item).map(ascending)));
    return ordered.map(({ node }) => node);
  });
  const own = where ? onOneRow(entity, source, 'index', (row) => [filterNode([row], where)]) : [];
  // In the root's table, the rule of a subclass must leave the rows of other classes out.
  const read = [...ordered.map(({ node }) => node), ...own].flatMap(columnsReadBy);
  if (entity.base && read.every(({ column }) => column.table === entity.table)) own.push(isOfClass(source, entity));
  return { terms: ordered, where: own.length > 0 ? logic('and', own) : undefined };
}

export function readIndex(
  declared: Pick<IndexRule, 'entity' | 'terms' | 'where' | 'nullsEqual'>,
): Omit<IndexModel, 'name'> {
  const { terms, where = TRUE } = indexTerms(declared);
  const nodes = terms.map(({ node }) => node);
  const columnsIn = (list: readonly SqlNode[]): ColumnModel[] => [
    ...new Set(list.flatMap(columnsReadBy).map(({ column }) => column)),
  ];
  const columns = columnsIn([...nodes, where]);
  if (columnsIn(nodes).length === 0) throw notTerms();

  // A flush knows what a generated column is made of, and not yet its value.
  const written = (list: readonly SqlNode[]): ColumnModel[] => [
    ...new Set(columnsIn(list).flatMap((column) => (column.formula ? columnsIn([generatedValue(column)]) : [column]))),
  ];
  const [covers, ...values] = [where, ...nodes].map((node) => evaluatorOf(node, generatedValue));
  // Rows whose columns are equal are the best guess at those whose unknown terms are.
  const guessed = written(nodes.filter((_, i) => !values[i]));
  const entryOf = (row: readonly unknown[]): unknown[] | null => {
    if (covers && covers(row) !== true) return null;
    const entry = values.flatMap((value) => (value ? [value(row)] : []));
    if (!declared.nullsEqual && entry.includes(null)) return null;
    return [...entry, ...valuesAt(row, guessed).map((cell) => (typeof cell === 'string' ? cell.toLowerCase() : cell))];
  };
  const mayHideNull = (part: SqlNode): boolean =>
    part.kind === 'fragment' || part.kind === 'case' || (part.kind === 'call' && part.name === 'coalesce');
  const strict = declared.nullsEqual ? [] : nodes.filter((node) => node.nullable && !holds(node, mayHideNull));
  const clearable = columnsIn(strict).filter(({ nullable, isReadOnly }) => nullable && !isReadOnly);
  const reads = written([...nodes, where]);
  return { columns, rule: { ...declared, reads, entryOf, isExact: !!covers && guessed.length === 0, clearable } };
}

function notTerms(): QueryError {
  return new QueryError(
    'Expected a callback that returns properties of its argument, or expressions on them, such as (u) => u.email.lower().',
  );
}

/** How an index with a rule is written, after its table. */
export function indexDefinition(
  rule: IndexRule,
  home: TableModel,
  dialect: Dialect,
  use: 'create' | 'conflict',
): string {
  const { terms, where } = indexTerms(rule);
  const list = terms.map(
    ({ node, descending }) =>
      `(${compileCheck(node, home, dialect, true)})${descending && use === 'create' ? ' desc' : ''}`,
  );
  const over = rule.nullsEqual ? dialect.schema.withEqualNulls(list) : `(${list.join(', ')})`;
  // ON CONFLICT takes the list in brackets, and not what an engine puts after it.
  const named = use === 'create' ? over : over.slice(0, over.lastIndexOf(')') + 1);
  return where ? `${named} where ${compileCheck(where, home, dialect, true)}` : named;
}

function termNodes(item: unknown): SqlNode[] {
  if (typeof item !== 'object' || item === null) throw notTerms();
  const step = placeOf(item)?.step;
  return step?.relation.keyHolder === 'self'
    ? step.from.columns(step.relation.foreignKey.columns)
    : groupingNodes(item);
}

function onOneRow(
  entity: EntityModel,
  source: TableSource,
  subject: string,
  build: (row: object) => SqlNode[],
): SqlNode[] {
  return building(undefined, Visibility.ALL, () => {
    const place = new Place(entity, newScope(), source);
    const nodes = build(rowAt(place));
    if (place.scope.joins.length === 0 && !nodes.some((node) => holds(node, (part) => subqueryOf(part) !== undefined)))
      return nodes.map((node) => checkRowwise(node, `this ${subject}`));
    throw new QueryError(
      `A${subject === 'index' ? 'n' : ''} ${subject} sees one row alone. It cannot go through a collection, and of a related entity it can use only the key.`,
    );
  });
}

function checkStoredIn(home: TableModel, nodes: readonly SqlNode[], subject: string): void {
  const stray = nodes.flatMap(columnsReadBy).find(({ column }) => columnIn(home, column).table !== home);
  if (stray)
    throw new QueryError(
      `${labelOf(stray.column)} is stored in another table than this ${subject}. Declare both in one class.`,
    );
}
