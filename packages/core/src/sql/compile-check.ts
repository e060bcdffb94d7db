import { QueryError } from '../errors/errors.js';
import { columnIn } from '../metadata/hierarchy.js';
import type { TableModel } from '../metadata/model.js';
import { BASIC } from '../types/resolve-type.js';
import type { Dialect } from './dialect.js';
import { NodeCompiler } from './node-compiler.js';
import { allEqual, logic, value } from './nodes.js';
import type { InListNode, SqlNode } from './tree.js';

/** Renders an expression on one row of `home` for DDL, which has neither aliases nor parameters. */
export function compileCheck(condition: SqlNode, home: TableModel, dialect: Dialect, isIndex = false): string {
  const { expressions, indexExpressions } = dialect.schema;
  const compiler = new CheckCompiler({ ...dialect, ...expressions, ...(isIndex && indexExpressions) }, home);
  return compiler.finish(() => compiler.node(condition), []).sql;
}

class CheckCompiler extends NodeCompiler {
  readonly #home: TableModel;

  constructor(dialect: Dialect, home: TableModel) {
    super(dialect);
    this.#home = home;
  }

  override node(node: SqlNode): string {
    if (node.kind === 'column') return super.node({ ...node, column: columnIn(this.#home, node.column) });
    if (node.kind === 'in list') return this.#inList(node);
    if (node.kind !== 'value') return super.node(node);
    return node.value === null ? 'null' : this.dialect.literal(node.value, node.type);
  }

  override bind(parameter: unknown): string {
    return this.dialect.literal(String(parameter), BASIC.text);
  }

  protected qualifier(): string {
    return '';
  }

  protected declare(): void {}

  protected source(): never {
    return this.select();
  }

  protected select(): never {
    throw new QueryError('A check sees one row alone, and can hold no subquery.');
  }

  #inList({ operands, lists }: InListNode): string {
    const rows = lists[0].map((_, i) => operands.map(({ type = BASIC.text }, j) => value(lists[j][i], type)));
    if (operands.length > 1)
      return `(${this.node(
        logic(
          'or',
          rows.map((row) => allEqual(operands, row)),
        ),
      )})`;
    return `${this.comparable(operands[0])} in (${this.list(rows, ([member]) => this.comparable(member))})`;
  }
}
