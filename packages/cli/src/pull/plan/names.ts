import { snakeCase } from 'tenon-orm';
import type { DatabaseColumn, QualifiedName } from 'tenon-orm/schema';
import { idOf, type Source } from '../read/sources.js';
import { camelCase, plural, singular, type Words, wordsOf } from '../words.js';
import { Namespace } from './namespace.js';
import type { Link, Relations, ToOne } from './relations.js';

/** The identifiers in the files. */
export interface Names {
  readonly classes: ReadonlyMap<Source, string>;
  /** By the id of the type. */
  readonly enums: ReadonlyMap<string, string>;
  /** Of each column that has a property, each to-one relation, and each end of a link. */
  readonly properties: ReadonlyMap<DatabaseColumn | ToOne, string>;
  /** The other side of each to-one relation that has one. */
  readonly inverses: ReadonlyMap<ToOne, string>;
}

const KEY_WORDS = ['id', 'uuid', 'fk', 'key'];

export function nameAll(
  entities: readonly Source[],
  types: readonly QualifiedName[],
  { toOnes, links }: Relations,
): Names {
  const scope = Namespace.ofClasses();
  const isSingular = ({ name }: QualifiedName): boolean => singular(wordsOf(name)).join('_') === name;
  const byClaim = plainFirst(plainFirst(entities, isSingular), ({ schema }) => !schema);
  const classes = new Map(byClaim.map((one) => [one, scope.claim(...classChoices(one))]));
  const enums = new Map(types.map((type) => [idOf(type), scope.claim(...enumChoices(type))]));

  const spaces = new Map(entities.map((entity) => [entity, Namespace.ofProperties()]));
  const claim = (entity: Source, ...choices: Words[]): string => (spaces.get(entity) as Namespace).claim(...choices);
  const classWords = (entity: Source): Words => wordsOf(classes.get(entity) as string);
  const properties = new Map<DatabaseColumn | ToOne, string>();
  const inverses = new Map<ToOne, string>();

  // What the database names comes before what is made up.
  const hidden = new Set(toOnes.flatMap(({ isAlone, columns }) => (isAlone ? columns : [])));
  const needsNoName = ({ name }: DatabaseColumn): boolean => snakeCase(camelCase(wordsOf(name), '')) === name;
  for (const entity of entities)
    for (const column of plainFirst(entity.columns, needsNoName))
      if (!hidden.has(column)) properties.set(column, claim(entity, wordsOf(column.name)));
  for (const one of toOnes) {
    const target = classWords(one.target);
    const role = roleOf(one) ?? wholeName(one) ?? target;
    properties.set(
      one,
      claim(one.source, role, role.join() === target.join() ? [...role, 'ref'] : [...role, ...target]),
    );
  }
  // Rows that have no key cannot be members.
  for (const one of toOnes.filter(({ source }) => source.key.length > 0)) {
    const role = wordsOf(properties.get(one) as string);
    const rivals = toOnes.filter(({ source, target }) => source === one.source && target === one.target);
    inverses.set(
      one,
      claim(one.target, ...inverseChoices(one, role, classWords(one.source), classWords(one.target), rivals)),
    );
  }
  const nameEnd = ({ source }: Link, from: ToOne, to: ToOne): void => {
    const members = plural(roleOf(to) ?? classWords(to.target));
    properties.set(to, claim(from.target, members, [...members, 'via', ...wordsOf(source.name)]));
  };
  for (const link of links) {
    nameEnd(link, link.near, link.far);
    nameEnd(link, link.far, link.near);
  }
  return { classes, enums, properties, inverses };
}

export function fileStemOf(className: string): string {
  return snakeCase(className).replaceAll('_', '-');
}

function plainFirst<T>(items: readonly T[], isPlain: (item: T) => boolean): T[] {
  return items.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)));
}

function classChoices({ schema = '', name }: QualifiedName): Words[] {
  const words = wordsOf(name);
  return [singular(words), [...wordsOf(schema).slice(0, 1), ...singular(words)], words];
}

function enumChoices({ name }: QualifiedName): Words[] {
  return [wordsOf(name), [...wordsOf(name), 'enum']];
}

/** `support_rep_id` gives `support rep`, and `country_code`, which points at `code`, gives `country`. */
function roleOf({ columns, targetColumns }: ToOne): Words | undefined {
  const roles = columns.flatMap(({ name }, i) => {
    // A column that both tables have, such as a tenant, is no name for the whole of a composite key.
    if (columns.length > 1 && name === targetColumns[i].name) return [];
    const words = wordsOf(name);
    const endings = [...KEY_WORDS, wordsOf(targetColumns[i].name).at(-1)];
    return words.length > 1 && endings.includes(words.at(-1)) ? [words.slice(0, -1)] : [];
  });
  return roles.at(0);
}

/** `reports_to` names its relation as it is. */
function wholeName({ columns, targetColumns }: ToOne): Words | undefined {
  const words = wordsOf(columns[0].name);
  const isTelling = columns[0].name !== targetColumns[0].name && !KEY_WORDS.includes(words.join());
  return columns.length === 1 && isTelling ? words : undefined;
}

function inverseChoices(one: ToOne, role: Words, own: Words, target: Words, rivals: readonly ToOne[]): Words[] {
  const members = one.isOneToOne ? own : plural(own);
  const qualified = [...members, 'by', ...role];
  if (one.source === one.target)
    return role[0] === 'parent' ? [[one.isOneToOne ? 'child' : 'children'], qualified] : [qualified];
  return rivals.length === 1 || role.join() === target.join() ? [members, qualified] : [qualified];
}
