import { adviceOnType } from '../errors/habits.js';
import { sortOf, suggest } from '../errors/wording.js';
import { bytesType } from './bytes.js';
import { BadValue, type ColumnType, type TypeName, type TypeOptions, type TypeSpec } from './column-type.js';
import { decimalType } from './decimal.js';
import { jsonType } from './json.js';
import { bigintType, booleanType, doubleType, integerType } from './numbers.js';
import { dateType, timestampType, timeType } from './temporal.js';
import { textType, uuidType } from './text.js';

interface BuiltIn {
  readonly make: (options: TypeOptions) => ColumnType;
  readonly takes?: readonly (keyof TypeOptions)[];
  readonly spellings?: readonly string[];
}

const BUILT_IN: Record<TypeName, BuiltIn> = {
  text: { make: textType, takes: ['length'] },
  uuid: { make: uuidType, spellings: ['any'] },
  integer: { make: integerType, takes: ['bits'] },
  double: { make: doubleType },
  bigint: { make: bigintType },
  decimal: { make: decimalType, takes: ['precision', 'scale'], spellings: ['any'] },
  boolean: { make: booleanType, spellings: ['text', 'any'] },
  timestamp: { make: timestampType, spellings: ['iso', 'epoch-seconds', 'epoch-ms', 'any'] },
  date: { make: dateType, spellings: ['any'] },
  time: { make: timeType, spellings: ['any'] },
  json: { make: jsonType },
  bytes: { make: bytesType },
};

export const TYPE_OPTIONS: readonly (keyof TypeOptions)[] = ['length', 'precision', 'scale', 'bits', 'storedAs'];

/** Each built-in type with no options, for values that belong to no column. */
export const BASIC = Object.fromEntries(
  Object.entries(BUILT_IN).map(([name, { make }]) => [name, make({})]),
) as Readonly<Record<TypeName, ColumnType>>;

/** Makes the type that a name and its options describe. Throws {@link BadValue}. */
export function resolveType(spec: TypeSpec, source: TypeOptions = {}): ColumnType {
  const given = TYPE_OPTIONS.filter((name) => source[name] !== undefined);
  if (typeof spec !== 'string') {
    if (typeof spec?.encode !== 'function') {
      throw new BadValue(`Expected a type's name, enumOf, arrayOf or defineType, but got ${sortOf(spec)}.`);
    }
    if (given.length > 0)
      throw new BadValue(`Give ${given.join(' and ')} to arrayOf or defineType, not to the column.`);
    return spec;
  }
  if (!Object.hasOwn(BUILT_IN, spec))
    throw new BadValue(`'${spec}' is not a column type. ${adviceOnType(spec) ?? suggest(spec, Object.keys(BUILT_IN))}`);
  const { make, takes = [], spellings } = BUILT_IN[spec];
  const stray = given.find((name) => (name === 'storedAs' ? !spellings : !takes.includes(name)));
  if (stray) throw new BadValue(`The type '${spec}' takes no ${stray}. Remove it.`);
  if (source.storedAs !== undefined && !spellings?.includes(source.storedAs)) {
    throw new BadValue(`For the type '${spec}', storedAs is one of: ${spellings?.join(', ')}.`);
  }
  checkSizes(source);
  return given.length === 0
    ? BASIC[spec]
    : make(Object.freeze(Object.fromEntries(given.map((name) => [name, source[name]]))));
}

function checkSizes({ length, precision, scale, bits }: TypeOptions): void {
  const within = (value: number | undefined, least: number, most: number): boolean =>
    value === undefined || (Number.isInteger(value) && value >= least && value <= most);
  if (!within(length, 1, 10_485_760)) throw new BadValue('length is a whole number from 1 to 10485760.');
  if (!within(precision, 1, 1000)) throw new BadValue('precision is a whole number from 1 to 1000.');
  if (!within(scale, 0, precision ?? -1))
    throw new BadValue('scale needs a precision, and is a whole number from 0 up to it.');
  if (bits !== undefined && ![16, 32, 64].includes(bits)) throw new BadValue('bits is 16, 32 or 64.');
}
