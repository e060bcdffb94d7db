import type { AggregateNode, CallNode, ColumnType, DatePart, Kind, SqlWriter, ValueNode } from 'tenon-orm/driver';
import { quoteType } from 'tenon-orm/internal';
import { forColumn, instant, utcClock } from './instants.js';
import { CASTABLE, castType } from './type-names.js';

const OPERATORS = { plus: '+', minus: '-', times: '*' };
const FIELDS: Partial<Record<DatePart, string>> = { dayOfWeek: 'isodow', dayOfYear: 'doy' };
const JSON_TYPES: Partial<Record<Kind, string>> = { text: 'string', boolean: 'boolean' };

const WHOLE = ' *[+-]?[0-9]+ *';
const NUMBER = ' *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]{1,3})? *';
/** The text that a cast accepts on every engine. The server alone would also take 'NaN', '0x10' or 'today'. */
const SPELLINGS: Partial<Record<Kind, string>> = {
  integer: WHOLE,
  bigint: WHOLE,
  double: NUMBER,
  decimal: NUMBER,
  date: '[0-9]{4}-[0-9]{2}-[0-9]{2}',
  uuid: '[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}',
};

/** Writes each of Tenon's functions. `collate` is the clause under which letter case works in every alphabet. */
export function call(node: CallNode, writer: SqlWriter, collate: string): string {
  const { name, args, type, detail } = node;
  const arg = (position: number): string => writer.argument(args[position]);
  // The cast is for native enums, and for citext.
  const text = (position: number): string => `${arg(position)}::text`;
  const texts = (separator: string): string => args.map((_, i) => text(i)).join(separator);
  // Whole numbers are computed in 64 bits, as on SQLite.
  const wide = (): string => (isWhole(type) ? `${arg(0)}::bigint` : arg(0));
  switch (name) {
    case 'plus':
    case 'minus':
    case 'times':
      return `(${wide()} ${OPERATORS[name]} ${arg(1)})`;
    case 'divide':
      if (type.kind === 'double') return `(${arg(0)}::float8 / nullif(${arg(1)}, 0))`;
      if (type.kind === 'bigint') return `(${wide()} / nullif(${arg(1)}::bigint, 0))`;
      // The operator picks its own number of places. One more than is wanted, truncated, rounds rightly.
      return `round(div(${arg(0)} * 1e${Number(detail) + 1}, nullif(${arg(1)}, 0)) * 1e-${Number(detail) + 1}, ${detail})`;
    case 'modulo':
      return `(${arg(0)} % nullif(${arg(1)}, 0))`;
    case 'abs':
      return `abs(${wide()})`;
    case 'round':
      return `round(${arg(0)}, ${detail})`;
    case 'concat':
      return `(${texts(' || ')})`;
    case 'upper':
    case 'lower':
      return collate ? `(${name}(${text(0)}${collate}) collate "default")` : `${name}(${text(0)})`;
    case 'trim':
    case 'length':
    case 'replace':
      return `${name}(${texts(', ')})`;
    case 'substring':
      return `substr(${text(0)}, ${atLeast(arg, 1, 1)}${args.length > 2 ? `, ${atLeast(arg, 2, 0)}` : ''})`;
    case 'position':
      return `strpos(${texts(', ')})`;
    case 'coalesce':
      return `coalesce(${args.map((_, i) => arg(i)).join(', ')})`;
    case 'cast':
      return cast(arg(0), args[0].type as ColumnType, type);
    case 'date part': {
      const clock = args.length > 1 ? `(${instant(arg(0))} at time zone ${text(1)})` : arg(0);
      return `floor(extract(${FIELDS[detail as DatePart] ?? detail} from ${clock}))::integer`;
    }
    case 'json path':
      return `nullif(jsonb_path_query_first(${arg(0)}::jsonb, ${writer.bind(jsonPath(args[1] as ValueNode))}::jsonpath, '{}', true), 'null')`;
    case 'json value':
      return `case when jsonb_typeof(${arg(0)}::jsonb) = '${JSON_TYPES[type.kind] ?? 'number'}' then (${arg(0)}::jsonb #>> '{}')::${castType(type)} end`;
    case 'random':
      return 'random()';
    case 'normal':
      return type.kind === 'json' ? `${arg(0)}::jsonb` : arg(0);
    case 'typed':
      // A bare null takes the type of whatever stands beside it.
      return args[0].kind === 'value' && args[0].value === null && !CASTABLE.has(type.kind)
        ? 'null'
        : `${arg(0)}::${castType(type)}`;
    case 'store':
      // Text becomes a native enum only by a cast.
      if (node.target?.namedType?.kind === 'enum')
        return `${arg(0)}::${castType(type)}::${quoteType(node.target.namedType)}${type.kind === 'array' ? '[]' : ''}`;
      return type.kind === 'timestamp' && node.target ? forColumn(arg(0), args[0], node.target) : arg(0);
  }
}

export function aggregate(
  { name, type }: AggregateNode,
  render: (name: string, wrap?: (argument: string) => string) => string,
): string {
  // The server would go on beyond 64 bits.
  if (name === 'sum' && isWhole(type)) return `${render(name)}::bigint`;
  if (name !== 'min' && name !== 'max') return render(name);
  if (type.kind === 'boolean') return render(name === 'min' ? 'bool_and' : 'bool_or');
  return type.kind === 'uuid' ? `${render(name, (sql) => `${sql}::text collate "C"`)}::uuid` : render(name);
}

/** greatest() would skip a null. */
function atLeast(arg: (position: number) => string, position: number, least: number): string {
  return `int4larger(${arg(position)}::integer, ${least})`;
}

function cast(sql: string, from: ColumnType, to: ColumnType): string {
  if (to.kind === 'text' && from.kind === 'decimal')
    return `(trim_scale(${sql}) + 0e-${from.options.scale ?? 0})::text`;
  if (to.kind === 'text' && from.kind === 'timestamp')
    return `to_char(${utcClock(sql)}, 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
  if (from.kind === 'timestamp') return to.kind === 'date' ? `${utcClock(sql)}::date` : instant(sql);
  if (to.kind === 'timestamp') return `(${sql}::timestamp at time zone 'UTC')`;
  if (from.kind === 'boolean' && to.kind === 'integer') return `${sql}::integer`;
  // A direct cast would keep 15 digits.
  if (from.kind === 'double' && to.kind === 'decimal') return `${sql}::text::numeric`;
  const spelling = from.kind === 'text' ? SPELLINGS[to.kind] : undefined;
  // Any other text gets a prefix that makes the cast fail.
  if (spelling) return `regexp_replace(${sql}::text, '^(?!${spelling}$)', 'invalid: ')::${castType(to)}`;
  const isCut = isWhole(to) && (from.kind === 'double' || from.kind === 'decimal');
  return `${isCut ? `trunc(${sql})` : sql}::${castType(to)}`;
}

function isWhole({ kind }: ColumnType): boolean {
  return kind === 'integer' || kind === 'bigint';
}

function jsonPath({ value }: ValueNode): string {
  const steps: (string | number)[] = JSON.parse(value as string);
  return `strict $${steps.map((step) => (typeof step === 'string' ? `.${JSON.stringify(step)}` : `[${step < 0 ? `last - ${-1 - step}` : step}]`)).join('')}`;
}
