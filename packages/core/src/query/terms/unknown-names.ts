import { QueryError } from '../../errors/errors.js';
import { suggest } from '../../errors/wording.js';
import type { SqlNode } from '../../sql/tree.js';
import { nameOf } from './operands.js';
import { jsonPath } from './parts.js';
import { Term } from './term.js';

/** Catches each name that no method of a term answers. On JSON it is a step of a path, as its type promises. */
export function answerUnknownNames(expressionOf: (node: SqlNode) => Term): void {
  Object.setPrototypeOf(
    Term.prototype,
    new Proxy(Object.prototype, {
      getPrototypeOf: () => null,
      get(base, name, receiver): unknown {
        const node = typeof name === 'symbol' || name === 'then' || name in base ? undefined : Term.take(receiver);
        if (!node) return Reflect.get(base, name, receiver);
        if (node.type?.kind === 'json')
          return expressionOf(jsonPath(node, [/^\d+$/.test(name as string) ? Number(name) : name]));
        const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(receiver)).filter(
          (method) => method !== 'constructor',
        );
        throw new QueryError(
          `A query cannot use ${JSON.stringify(name)} on ${nameOf(node)}. ${suggest(String(name), methods)}`,
        );
      },
    }),
  );
}
