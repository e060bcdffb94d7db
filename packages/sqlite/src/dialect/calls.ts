import {
  type AggregateNode,
  type CallNode,
  type ColumnType,
  quoteText,
  type SqlWriter,
  type ValueNode,
} from 'tenon-orm/driver';
import { isComputedDecimal } from '../values.js';
import { guardOverflow } from './overflow.js';

export const OPERATORS = { plus: '+', minus: '-', times: '*' };

/** Writes each of Tenon's functions, with SQLite's own where that means the same. */
export function call(node: CallNode, writer: SqlWriter): string {
  const { name, args, type, detail } = node;
  const arg = (position: number): string => writer.argument(args[position]);
  const all = (separator = ', '): string => args.map((_, i) => arg(i)).join(separator);
  const isDecimal = type.kind === 'decimal';
  switch (name) {
    case 'plus':
    case 'minus':
    case 'times':
      return isDecimal ? `tenon_decimal_${name}(${all()})` : guardOverflow(`(${all(` ${OPERATORS[name]} `)})`, node);
    case 'divide':
      if (isDecimal) return `tenon_decimal_divide(${all()}, ${detail})`;
      if (type.kind === 'double') return `(cast(${arg(0)} as real) / ${arg(1)})`;
      return guardOverflow(`(cast(${arg(0)} as integer) / cast(${arg(1)} as integer))`, node);
    case 'modulo':
      return `(${all(' % ')})`;
    case 'abs':
      return `${isDecimal ? 'tenon_decimal_abs' : 'abs'}(${all()})`;
    case 'round':
      return `tenon_decimal_round(${all()}, ${detail})`;
    case 'concat':
      return `(${all(' || ')})`;
    case 'upper':
    case 'lower':
      return `tenon_${name}(${all()})`;
    case 'trim':
    case 'length':
    case 'coalesce':
      return `${name}(${all()})`;
    case 'replace':
      // With nothing to search for, SQLite's own overlooks a null replacement.
      return `${args[2].nullable ? 'tenon_replace' : 'replace'}(${all()})`;
    case 'substring':
      return `substr(${arg(0)}, max(${arg(1)}, 1)${args.length > 2 ? `, max(${arg(2)}, 0)` : ''})`;
    case 'position':
      return `instr(${all()})`;
    case 'cast':
      return cast(arg(0), args[0].type as ColumnType, type);
    case 'date part':
      return `tenon_date_part(${arg(0)}, '${detail}'${args.length > 1 ? `, ${arg(1)}` : ''})`;
    case 'json path':
      return `nullif(${arg(0)} -> ${writer.bind(jsonPath(args[1] as ValueNode))}, 'null')`;
    case 'json value':
      return `tenon_json_value(${arg(0)}, '${type.kind}')`;
    case 'random':
      return '(random() / 18446744073709553664.0 + 0.5)';
    case 'normal':
      return normal(arg(0), args[0].type as ColumnType);
    case 'typed':
      return isComputedDecimal(args[0].type) && !isComputedDecimal(type) ? `tenon_number(${arg(0)})` : arg(0);
    case 'store':
      return needsFitting(type)
        ? `tenon_store(${arg(0)}, '${type.kind}', ${quoteText(JSON.stringify(type.options))})`
        : arg(0);
  }
}

export function aggregate(
  { name, type }: AggregateNode,
  render: (name: string, wrap?: (argument: string) => string) => string,
): string {
  if (name === 'sum' && type.kind === 'decimal') return render('tenon_decimal_sum');
  if ((name === 'min' || name === 'max') && isComputedDecimal(type))
    return `tenon_decimal_of(${render(name, (sql) => `tenon_decimal_key(${sql})`)})`;
  return render(name.startsWith('stddev') || name.startsWith('var') ? `tenon_${name}` : name);
}

export function normal(sql: string, { kind, options: { storedAs } }: ColumnType): string {
  return kind === 'json' || kind === 'array' ? `tenon_json(${sql})` : `tenon_normal(${sql}, '${kind}', '${storedAs}')`;
}

function cast(sql: string, from: ColumnType, to: ColumnType): string {
  const isWhole = ({ kind }: ColumnType): boolean => kind === 'integer' || kind === 'bigint' || kind === 'boolean';
  if ((from.kind === to.kind && to.kind !== 'decimal') || (isWhole(from) && isWhole(to))) return sql;
  if (isWhole(from) && to.kind === 'double') return `cast(${sql} as real)`;
  return `tenon_cast(${sql}, '${from.kind}', '${to.kind}', ${from.options.scale ?? 0})`;
}

function jsonPath({ value }: ValueNode): string {
  const steps: (string | number)[] = JSON.parse(value as string);
  return `$${steps.map((step) => (typeof step === 'string' ? `.${JSON.stringify(step)}` : `[${step < 0 ? '#' : ''}${step}]`)).join('')}`;
}

function needsFitting({ kind, options }: ColumnType): boolean {
  return (
    kind === 'decimal' ||
    kind === 'integer' ||
    kind === 'bigint' ||
    options.length !== undefined ||
    options.storedAs !== undefined
  );
}
