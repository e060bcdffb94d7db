import { QueryError } from '../../errors/errors.js';
import { call, compare, ONE, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { combine, numberOf } from './arithmetic.js';
import { typeOf } from './conversions.js';
import { checkCount, encodeOperand, jsonValue, nameOf, nodeOf } from './operands.js';
import { checkFlag, checkOptions } from './options.js';

/** How text is matched. Unless told otherwise, case counts, on both engines. */
export interface MatchOptions {
  /** Treats upper and lower case alike, beyond ASCII too. */
  readonly ignoreCase?: boolean;
}

export function textOf(given: SqlNode): SqlNode {
  const node = jsonValue(given, BASIC.text);
  if (typeOf(node).kind === 'text') return node;
  throw new QueryError(
    `Only text can be used here, and ${nameOf(node)} has the type '${node.type?.kind}'. Use .cast('text') first.`,
  );
}

export function textOperand(operand: unknown, subject: string): SqlNode {
  return textOf(nodeOf(operand) ?? value(encodeOperand(BASIC.text, operand, subject), BASIC.text, true));
}

export function textCall(name: 'upper' | 'lower' | 'trim' | 'replace', node: SqlNode, ...operands: unknown[]): SqlNode {
  return call(name, [textOf(node), ...operands.map((operand) => textOperand(operand, name))], BASIC.text);
}

export function lengthOf(node: SqlNode): SqlNode {
  return call('length', [textOf(node)], BASIC.integer);
}

export function substring(node: SqlNode, start: unknown, length: unknown): SqlNode {
  const count = (operand: unknown, subject: string, least: number): SqlNode => {
    const given = nodeOf(operand) ?? value(Math.min(checkCount(subject, operand, least), 2 ** 30), BASIC.integer, true);
    if (typeOf(numberOf(given)).kind === 'integer') return given;
    throw new QueryError(`${subject} takes a whole number. Use .cast('integer').`);
  };
  const bounds = [
    count(start, 'The start of a substring', 1),
    ...(length === undefined ? [] : [count(length, 'The length of a substring', 0)]),
  ];
  return call('substring', [textOf(node), ...bounds], BASIC.text);
}

function ignoresCase(options: MatchOptions | undefined): boolean {
  return options !== undefined && checkFlag('ignoreCase', checkOptions(options, ['ignoreCase']).ignoreCase);
}

export function like(node: SqlNode, pattern: unknown, options: MatchOptions | undefined): SqlNode {
  const text = encodeOperand(BASIC.text, pattern, nameOf(node)) as string;
  if (text.replace(/\\./gs, '').endsWith('\\'))
    throw new QueryError('A pattern cannot end in a lone backslash. Double it.');
  const operand = textOf(node);
  return {
    kind: 'match',
    operand,
    pattern: text,
    ignoreCase: ignoresCase(options),
    type: BASIC.boolean,
    nullable: operand.nullable,
  };
}

/** Whether `part`, taken literally, is in the text: anywhere, or at one end. */
export function includes(
  node: SqlNode,
  part: unknown,
  where: 'start' | 'end' | 'anywhere',
  options: MatchOptions | undefined,
): SqlNode {
  const computed = nodeOf(part);
  if (!computed) {
    const literal = (encodeOperand(BASIC.text, part, nameOf(node)) as string).replace(/[\\%_]/g, '\\$&');
    return like(node, `${where === 'start' ? '' : '%'}${literal}${where === 'end' ? '' : '%'}`, options);
  }
  const [text, wanted] = [node, computed].map((side) =>
    ignoresCase(options) ? textCall('upper', side) : textOf(side),
  );
  if (where !== 'end')
    return compare(call('position', [text, wanted], BASIC.integer), where === 'start' ? '=' : '>=', ONE);
  const start = combine('plus', combine('minus', lengthOf(text), lengthOf(wanted)), ONE);
  return compare(call('substring', [text, start], BASIC.text), '=', wanted);
}
