import { QueryError } from '../errors/errors.js';
import { BASIC } from '../types/resolve-type.js';
import { Compiler } from './compile.js';
import type { Dialect } from './dialect.js';
import { quote } from './identifiers.js';
import { allEqual, logic, value } from './nodes.js';
import type { SqlNode } from './tree.js';

/** Renders a condition on one row for DDL, which has neither aliases nor parameters. */
export function compileCheck(condition: SqlNode, dialect: Dialect): string {
  const compiler = new CheckCompiler(dialect);
  return compiler.finish(() => compiler.node(condition), []).sql;
}

class CheckCompiler extends Compiler {
  override node(node: SqlNode): string {
    switch (node.kind) {
      case 'column':
        return quote(node.column.name);
      case 'value':
        return node.value === null ? 'null' : this.dialect.literal(node.value, node.type);
      case 'in list': {
        const rows = node.lists[0].map((_, i) =>
          node.operands.map(({ type = BASIC.text }, j) => value(node.lists[j][i], type)),
        );
        if (node.operands.length > 1)
          return `(${this.node(
            logic(
              'or',
              rows.map((row) => allEqual(node.operands, row)),
            ),
          )})`;
        return `${this.comparable(node.operands[0])} in (${rows.map(([member]) => this.comparable(member)).join(', ')})`;
      }
      case 'exists':
      case 'subquery':
        throw new QueryError('A check sees one row alone, and cannot go through a collection.');
      default:
        return super.node(node);
    }
  }

  override bind(parameter: unknown): string {
    return this.dialect.literal(String(parameter), BASIC.text);
  }
}
