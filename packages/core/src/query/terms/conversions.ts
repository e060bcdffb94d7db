import { QueryError } from '../../errors/errors.js';
import { call, normal, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import type { ColumnType, Kind } from '../../types/column-type.js';
import { decimalType } from '../../types/decimal.js';
import { BASIC } from '../../types/resolve-type.js';
import { constantOf, encodeOperand, isNumeric, nameOf, nodeOf, typeOfValue } from './operands.js';

export type CastTarget =
  'text' | 'integer' | 'bigint' | 'double' | 'decimal' | 'boolean' | 'date' | 'timestamp' | 'uuid';

const NUMBERS: readonly Kind[] = ['integer', 'bigint', 'double', 'decimal'];

/** The casts that mean the same on every engine. */
const CASTS: Partial<Record<Kind, readonly Kind[]>> = {
  integer: [...NUMBERS, 'text'],
  bigint: [...NUMBERS, 'text'],
  double: [...NUMBERS, 'text'],
  decimal: [...NUMBERS, 'text'],
  text: [...NUMBERS, 'text', 'date', 'uuid'],
  boolean: ['boolean', 'integer', 'text'],
  uuid: ['uuid', 'text'],
  date: ['date', 'timestamp', 'text'],
  time: ['text'],
  timestamp: ['timestamp', 'date', 'text'],
  json: [...NUMBERS, 'text', 'boolean'],
};

/** The type of a decimal that is computed. It has no bound on its digits, and shows at least `scale` of them. */
export function computedDecimal(scale: number): ColumnType {
  return decimalType({ scale });
}

export function scaleOf({ type }: SqlNode): number {
  return type?.options.scale ?? 0;
}

export function typeOf(node: SqlNode): ColumnType {
  if (node.type) return node.type;
  throw new QueryError("The type of this raw SQL is unknown. Declare it, as in sql`…`.as('text').");
}

export function cast(node: SqlNode, target: CastTarget): SqlNode {
  const { kind } = typeOf(node);
  const allowed = CASTS[kind] ?? [];
  if (!allowed.includes(target)) {
    throw new QueryError(
      `Cannot cast ${nameOf(node)} from '${kind}' to ${JSON.stringify(target)}. ${allowed.length > 0 ? `Use one of: ${allowed.join(', ')}.` : 'Use sql`…`.'}`,
    );
  }
  const type = target === 'decimal' ? computedDecimal(scaleOf(node)) : BASIC[target];
  if (kind === 'json') {
    const scalar = call('json value', [node], isNumeric(type) ? BASIC.decimal : type, { nullable: true });
    return isNumeric(type) ? cast(scalar, target) : scalar;
  }
  // The engines write a double differently, and agree on a decimal.
  return call('cast', [kind === 'double' && target === 'text' ? cast(node, 'decimal') : normal(node)], type);
}

/** The one type that numbers of several types are computed in. Exact and inexact ones never mix unasked. */
export function commonNumber(nodes: readonly SqlNode[]): ColumnType {
  const kinds = new Set(nodes.map((node) => typeOf(node).kind));
  if (kinds.has('double') && (kinds.has('decimal') || kinds.has('bigint'))) {
    throw new QueryError(
      "A double cannot be combined with a decimal or a bigint, which would stop being exact. Cast one side, or write the value as a string such as '1.5'.",
    );
  }
  if (kinds.has('decimal')) return computedDecimal(Math.max(...nodes.map(scaleOf)));
  return kinds.has('double') ? BASIC.double : kinds.has('bigint') ? BASIC.bigint : BASIC.integer;
}

/** The type of a result that may come from any of these nodes, as in CASE or UNION. */
export function commonType(nodes: readonly SqlNode[], subject: string): ColumnType {
  const types = nodes.map(typeOf);
  const [first] = types;
  // Two columns of one type are two objects. A custom type is known by its conversion.
  if (types.some((type) => (type.isCustom || first.isCustom) && type.decode !== first.decode)) {
    throw new QueryError(`${subject} mixes a custom type with another. Cast them to the type that is stored.`);
  }
  if (types.every((type) => type === first) || first.isCustom) return first;
  if (types.every(isNumeric)) return commonNumber(nodes);
  const stranger = types.find((type) => type.kind !== first.kind || type.element?.kind !== first.element?.kind);
  if (stranger)
    throw new QueryError(`${subject} mixes the types '${first.kind}' and '${stranger.kind}'. Cast one of them.`);
  return first.kind === 'array' ? first : BASIC[first.kind];
}

export function convert(node: SqlNode, type: ColumnType): SqlNode {
  if (isNullConstant(node)) return constantOf(null, '', type);
  const from = typeOf(node);
  const isAlike =
    from.kind === type.kind &&
    (type.kind !== 'decimal' || (from.options.precision === undefined) === (type.options.precision === undefined));
  // An enum may be a type of its own to the engine.
  return isAlike && !(from.members && !type.members) ? node : call('cast', [node], type);
}

/** As `convert`, where other expressions give values too. One column may have a time zone and another none. */
export function convertAmongOthers(node: SqlNode, type: ColumnType): SqlNode {
  const needsZone = type.kind === 'timestamp' && node.kind !== 'value' && !isNullConstant(node);
  return needsZone ? call('cast', [node], type) : convert(node, type);
}

export function isNullConstant(node: SqlNode): boolean {
  return node.kind === 'call' && node.name === 'typed' && node.args[0].kind === 'value' && node.args[0].value === null;
}

/** Gives expressions and plain values one type. Values take the type of the expressions, where they fit it. */
export function unify(operands: readonly unknown[], subject: string): SqlNode[] {
  const given = operands.map((operand) => nodeOf(operand)).map((node) => node && normal(node));
  const known = given.filter((node) => node !== undefined);
  const wanted = known.length > 0 ? commonType(known, subject) : undefined;
  const nodes = given.map((node, i) => node ?? valueBeside(wanted, operands[i], subject));
  const present = nodes.filter((node) => !isNullConstant(node));
  const type = present.length > 0 ? commonType(present, subject) : BASIC.text;
  return nodes.map((node) => ({ ...(known.length > 1 ? convertAmongOthers(node, type) : convert(node, type)), type }));
}

function valueBeside(type: ColumnType | undefined, given: unknown, subject: string): SqlNode {
  if (!type || given === null) return constantOf(given, subject);
  const isOtherNumber = isNumeric(type) && !type.isCustom && typeof given === 'number' && type.kind !== 'double';
  const isOutsideEnum =
    !type.isCustom && type.members && !type.members.includes(given as string) && typeOfValue(given)?.kind === type.kind;
  if (isOtherNumber || isOutsideEnum) return constantOf(given, subject);
  return value(encodeOperand(type, given, subject), type, true);
}
