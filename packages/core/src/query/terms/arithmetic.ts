import { QueryError } from '../../errors/errors.js';
import { call, normal, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { cast, commonNumber, computedDecimal, scaleOf, typeOf } from './conversions.js';
import { checkCount, encodeOperand, isNumeric, jsonValue, nameOf, nodeOf, typeOfValue } from './operands.js';

/** The places to which a quotient of decimals is rounded. */
const QUOTIENT_PLACES = 16;

export function numberOf(given: SqlNode): SqlNode {
  const node = normal(jsonValue(given, BASIC.double));
  if (typeOf(node).isCustom && isNumeric(node.type)) {
    // The result would be in the stored unit, and look as if it were in the program's.
    throw new QueryError(
      `Cannot compute with ${nameOf(given)}, which has a custom type. For its stored value, use .cast('${node.type?.kind}').`,
    );
  }
  if (isNumeric(node.type)) return node;
  throw new QueryError(`Only numbers can be computed with, and ${nameOf(given)} has the type '${node.type?.kind}'.`);
}

export function arithmetic(
  name: 'plus' | 'minus' | 'times' | 'divide' | 'modulo',
  given: SqlNode,
  other: unknown,
): SqlNode {
  const left = numberOf(given);
  return combine(name, left, numberOf(nodeOf(other) ?? numberValue(other, nameOf(left))));
}

export function combine(
  name: 'plus' | 'minus' | 'times' | 'divide' | 'modulo',
  left: SqlNode,
  right: SqlNode,
): SqlNode {
  const args = [left, right];
  const type = commonNumber(args);
  const isDecimal = type.kind === 'decimal';
  if (name === 'plus' || name === 'minus') return call(name, args, type);
  if (name === 'times') return call(name, args, isDecimal ? computedDecimal(scaleOf(left) + scaleOf(right)) : type);
  if (name === 'modulo' && (isDecimal || type.kind === 'double'))
    throw new QueryError('mod() takes whole numbers. Round or cast first.');
  // Both integers and doubles are `number` to the compiler, so both divide as JavaScript's numbers do.
  const result = name === 'divide' && type.kind === 'integer' ? BASIC.double : type;
  return call(name, args, result, {
    nullable: true,
    detail: isDecimal ? Math.max(QUOTIENT_PLACES, type.options.scale ?? 0) : undefined,
  });
}

export function absolute(given: SqlNode): SqlNode {
  const node = numberOf(given);
  return call('abs', [node], commonNumber([node]));
}

export function round(given: SqlNode, places: unknown): SqlNode {
  const node = numberOf(given);
  const detail = Math.min(checkCount('round', places), 1000);
  const { kind } = typeOf(node);
  if (kind === 'decimal') return call('round', [node], computedDecimal(detail), { detail });
  // The engines round a double's halves differently, and agree on a decimal's.
  return kind === 'double' ? cast(round(cast(node, 'decimal'), detail), 'double') : node;
}

function numberValue(given: unknown, subject: string): SqlNode {
  const type =
    typeof given === 'string'
      ? computedDecimal(/\.(\d*)$/.exec(given)?.[1].length ?? 0)
      : (typeOfValue(given) ?? BASIC.double);
  return value(encodeOperand(type, given, subject), type, true);
}
