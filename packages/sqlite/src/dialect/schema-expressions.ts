import type { CallNode, ColumnType, DatePart, Dialect, MatchNode, SqlNode, SqlWriter } from 'tenon-orm/driver';
import { isComputedDecimal } from '../values.js';
import { call, OPERATORS } from './calls.js';
import { comparable, globOf, literal } from './operands.js';

const FORMATS: Partial<Record<DatePart, string>> = {
  year: '%Y',
  month: '%m',
  day: '%d',
  dayOfYear: '%j',
  hour: '%H',
  minute: '%M',
  second: '%S',
};

/**
 * Expressions in DDL run in every program that writes to the file, and only Tenon has Tenon's functions. So these
 * use SQLite's own where it has one. A decimal is a double throughout, and is rounded to its scale at each step.
 */
export const schemaExpressions: Pick<Dialect, 'call' | 'comparable' | 'literal' | 'match'> = {
  call(node, writer) {
    const own = ownCall(node, writer);
    if (own !== undefined) return own;
    return isComputedDecimal(node.type) ? `cast(${call(node, writer)} as real)` : call(node, writer);
  },
  comparable: (sql, node, other) =>
    node.type?.kind === 'decimal' || other?.type?.kind === 'decimal'
      ? node.type?.options.storedAs
        ? `cast(${sql} as real)`
        : sql
      : comparable(sql, node, other),
  // In brackets, since a minus sign after another starts a comment.
  literal: (value, type) => (isComputedDecimal(type) ? `(${value})` : literal(value, type)),
  match({ operand, pattern, ignoreCase }: MatchNode, writer: SqlWriter): string {
    const glob = globOf(ignoreCase ? pattern.replace(/[a-z]/g, (letter) => letter.toUpperCase()) : pattern);
    const text = writer.operand(operand);
    return `${ignoreCase ? `upper(${text})` : text} glob ${writer.bind(glob)}`;
  },
};

function ownCall({ name, args, type, detail }: CallNode, writer: SqlWriter): string | undefined {
  const arg = (position: number): string => writer.argument(args[position]);
  const isDecimal = type.kind === 'decimal';
  const scale = type.options.scale ?? 0;
  switch (name) {
    case 'upper':
    case 'lower':
    case 'abs':
      return `${name}(${arg(0)})`;
    case 'plus':
    case 'minus':
    case 'times': {
      const result = `(${arg(0)} ${OPERATORS[name]} ${arg(1)})`;
      return isDecimal && args.every(hasKnownScale) ? `(round(${result} * 1e${scale}) / 1e${scale})` : result;
    }
    case 'divide':
      if (type.kind === 'bigint') return `(cast(${arg(0)} as integer) / cast(${arg(1)} as integer))`;
      if (!isDecimal || !args.every(hasKnownScale)) return `(cast(${arg(0)} as real) / ${arg(1)})`;
      return `(${units(args[0], writer, Math.max(...args.map(scaleOf)))} / ${units(args[1], writer, Math.max(...args.map(scaleOf)))})`;
    case 'round':
      return rounded(args[0], Number(detail), writer);
    case 'store':
      if (isDecimal) return rounded(args[0], scale, writer);
      return type.options.storedAs === undefined ? arg(0) : undefined;
    case 'typed':
      return arg(0);
    case 'normal':
      return isDecimal ? `cast(${arg(0)} as real)` : undefined;
    case 'replace':
      return args[2].nullable ? `iif(${arg(2)} is null, null, replace(${arg(0)}, ${arg(1)}, ${arg(2)}))` : undefined;
    case 'cast':
      return ownCast(arg(0), args[0].type as ColumnType, type);
    case 'date part':
      return args.length === 1 || (args[1].kind === 'value' && args[1].value === 'UTC')
        ? datePart(arg(0), detail as DatePart)
        : undefined;
    case 'json value':
      return jsonValue(arg(0), type);
    default:
      return undefined;
  }
}

function scaleOf({ type }: SqlNode): number {
  return type?.options.scale ?? 0;
}

/** False where a value may have more places than its type says, as a quotient or a cast from a double does. */
function hasKnownScale(node: SqlNode): boolean {
  if (node.kind === 'case') return node.results.every(hasKnownScale);
  if (node.kind !== 'call') return node.kind !== 'fragment' || node.type?.options.precision !== undefined;
  if (node.type.kind !== 'decimal' || node.name === 'round') return node.type.kind !== 'double';
  return (
    node.name !== 'divide' &&
    node.name !== 'json value' &&
    node.args.every((arg) => hasKnownScale(arg) && arg.type?.kind !== 'double' && arg.type?.kind !== 'text')
  );
}

/** A decimal as a whole number of its smallest units, which a double holds exactly. */
function units(node: SqlNode, writer: SqlWriter, scale: number): string {
  return `round(${writer.argument(node)} * 1e${scale})`;
}

/** The double nearest to 1.005 lies below it, so the half is found among whole numbers. */
function rounded(node: SqlNode, places: number, writer: SqlWriter): string {
  if (node.type?.kind === 'double' || !hasKnownScale(node))
    return `(round(round(${writer.argument(node)} * 1e${places}, 6)) / 1e${places})`;
  const scale = scaleOf(node);
  if (scale <= places) return writer.argument(node);
  return `(round(${units(node, writer, scale)} / 1e${scale - places}) / 1e${places})`;
}

/** Casts from text are left out: SQLite's own makes 0 of what it cannot read. */
function ownCast(sql: string, from: ColumnType, to: ColumnType): string | undefined {
  const isWhole = ({ kind }: ColumnType): boolean => kind === 'integer' || kind === 'bigint';
  const isFraction = ({ kind }: ColumnType): boolean => kind === 'double' || kind === 'decimal';
  if (isWhole(from) && to.kind === 'text') return `cast(${sql} as text)`;
  if (isFraction(from) && isWhole(to)) return `cast(${sql} as integer)`;
  if ((isWhole(from) || isFraction(from)) && isFraction(to)) return `cast(${sql} as real)`;
  return from.kind === 'timestamp' && to.kind === 'date' ? `date(${sql})` : undefined;
}

function datePart(sql: string, part: DatePart): string {
  const number = (format?: string): string => `cast(strftime('${format}', ${sql}) as integer)`;
  if (part === 'quarter') return `((${number('%m')} + 2) / 3)`;
  return part === 'dayOfWeek' ? `((${number('%w')} + 6) % 7 + 1)` : number(FORMATS[part]);
}

function jsonValue(sql: string, { kind }: ColumnType): string {
  const types = kind === 'text' ? "'text'" : kind === 'boolean' ? "'true', 'false'" : "'integer', 'real'";
  return `iif(json_type(${sql}) in (${types}), ${sql} ->> '$', null)`;
}
