import { field, MappingError, type Row } from 'tenon-orm';
import { badOptions } from 'tenon-orm/internal';
import { LIMIT_KINDS, limitsOf, type SearchLimits } from './request/problems.js';
import { Zone } from './values/zone.js';

/** What a request can do with a field: name it in `where`, in `orderBy` or in `select`. */
export type FieldUse = 'filter' | 'sort' | 'select';

export const USES: readonly FieldUse[] = ['filter', 'sort', 'select'];

/** An expression, or through a collection a subquery, such as `b.tags.select((t) => t.name)`. */
export type FieldValue<Rows extends unknown[]> = (...rows: Rows) => object;

/** The long form of a search field. `Rows` are the rows that `value` gets, as in `[Row<Book>]`. */
export interface FieldOptions<Rows extends unknown[]> {
  /** Unless given, the property with the field's name. */
  readonly value?: FieldValue<Rows>;
  /** What people see. Unless given, the name in words, as in "First name". */
  readonly label?: string;
  /** What a request may do with it. Unless given, all that its type allows. */
  readonly only?: FieldUse | readonly FieldUse[];
  /** Whether the `search` term is matched against it. Unless given, true for text that can be filtered. */
  readonly searchable?: boolean;
  /** Whether its text comparisons ignore case where a condition does not say. */
  readonly ignoreCase?: boolean;
  /** False keeps the spaces around a text value. */
  readonly trim?: boolean;
}

/** `true` for the property of the field's name, a callback for its value, or options. */
export type FieldSpec<Rows extends unknown[]> = true | FieldValue<Rows> | FieldOptions<Rows>;

/** What a search lets a client reach, and how much one request may ask for. */
export interface SearchOptions<Fields> extends Partial<SearchLimits> {
  /** All that a request can reach: an object of fields by name, or a list of plain properties. */
  readonly fields: Fields;
  /** Where a request gives none. 50 unless given, or `maxPageSize` if that is less. */
  readonly pageSize?: number;
  /** The zone of dates and times that a request writes without an offset. 'UTC' unless given. */
  readonly timeZone?: string;
}

export interface DeclaredField extends Omit<FieldOptions<never[]>, 'only'> {
  readonly name: string;
  readonly label: string;
  readonly value: FieldValue<never[]>;
  readonly only: readonly FieldUse[] | undefined;
}

/** The options of a search, checked. */
export interface Definition {
  readonly fields: readonly DeclaredField[];
  readonly limits: SearchLimits;
  readonly pageSize: number;
  readonly zone: Zone;
}

export function definitionOf(options: SearchOptions<object>): Definition {
  const problems = badOptions(options, { ...LIMIT_KINDS, fields: 'any', pageSize: 'count', timeZone: 'text' });
  const { fields: given = {}, timeZone = 'UTC' } = options ?? {};

  const limits = limitsOf(options);
  const pageSize = options?.pageSize ?? Math.min(50, limits.maxPageSize);
  if (pageSize < 1 || pageSize > limits.maxPageSize)
    problems.push(`"pageSize" is from 1 to "maxPageSize", which is ${limits.maxPageSize}.`);
  if (limits.maxDepth > 200)
    problems.push('"maxDepth" is at most 200, since the engines limit how deep a statement nests.');

  if (typeof given !== 'object')
    throw new MappingError(['defineSearch: "fields" is an object of fields by name, or a list of properties.']);
  const entries: [string, unknown][] = Array.isArray(given)
    ? given.map((name) => [name, true])
    : Object.entries(given ?? {});
  const fields = entries.flatMap(([name, spec]) => declare(name, spec, problems));
  if (entries.length === 0) problems.push('It has no fields. List those that a request may use.');
  else if (fields.length === entries.length && fields.every(({ only }) => only && !only.includes('select')))
    problems.push('No field can be selected, so the results would be empty. Add "select" to the "only" of one.');
  for (const [what, key] of [
    ['name', (one: DeclaredField) => plainName(one.name)],
    ['label', (one: DeclaredField) => one.label],
  ] as const) {
    for (const [, [first, second]] of groupedBy(fields, key))
      if (second)
        problems.push(`The fields "${first.name}" and "${second.name}" cannot be told apart by ${what}. Change one.`);
  }

  const zone = Zone.named(timeZone);
  if (!zone) problems.push(`The time zone is unknown. Name a region, such as 'Europe/Berlin', or 'UTC'.`);
  if (problems.length > 0 || !zone) throw new MappingError(problems.map((problem) => `defineSearch: ${problem}`));
  return { fields, limits, pageSize, zone };
}

function declare(name: string, spec: unknown, problems: string[]): DeclaredField[] {
  if (typeof name !== 'string' || !/^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name)) {
    problems.push(
      `A field's name is a word, which may have dots, but got ${JSON.stringify(name)}. Put other text in its label.`,
    );
    return [];
  }
  const options = (spec === true ? {} : typeof spec === 'function' ? { value: spec } : spec) as FieldOptions<never[]>;
  const own = badOptions(options, {
    value: 'function',
    label: 'text',
    only: 'any',
    searchable: 'boolean',
    ignoreCase: 'boolean',
    trim: 'boolean',
  });
  const only = own.length > 0 || options.only === undefined ? undefined : [options.only].flat();
  if (only?.some((use) => !USES.includes(use))) own.push(`"only" takes some of: ${USES.join(', ')}.`);
  problems.push(...own.map((problem) => `The field "${name}": ${problem}`));
  if (own.length > 0) return [];

  const { value = (row: Row<unknown>): object => field(row, name), label = inWords(name) } = options;
  return [{ ...options, name, label, value, only }];
}

/** A name as it is matched: `first_name`, `FirstName` and `first name` are one, in full-width letters too. */
export function plainName(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[\s_\u200b]/g, '')
    .toLowerCase();
}

function inWords(name: string): string {
  const words = name
    .replace(/[._]+|(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .trim()
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function groupedBy<T>(items: readonly T[], key: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return groups;
}
