import { QueryError } from '../../errors/errors.js';
import { sortOf, suggest } from '../../errors/wording.js';
import { propertiesOf } from '../../metadata/model.js';
import { Expression } from '../terms/expression.js';
import { Subquery, Term } from '../terms/term.js';
import { unknownMember, valueNodesOf } from './compare-values.js';
import { memberNames } from './derived-row.js';
import { valueAt } from './embedded-row.js';
import { placeOf } from './place.js';
import { requirePlace, unknownProperty } from './row.js';
import type { PropertyName, RowTag, Scalar } from './row-types.js';

/** Each part can cost a join, and a request could repeat a self-reference without end. */
const LONGEST_PATH = 16;

/**
 * A property that is chosen at run time, checked against the model. Dots lead through to-one relations.
 *
 * @example
 * session.query(Book).where((b) => field(b, form.property).eq(form.value));
 */
// biome-ignore lint/suspicious/noExplicitAny: the type is known only at run time, where Tenon checks each use
export function field(row: RowTag<unknown>, path: string): Expression<any> {
  if (typeof path !== 'string') throw new QueryError(`The name of a property is a string, but got ${sortOf(path)}.`);
  const shown = JSON.stringify(path.slice(0, 100));
  const names = path.split('.', LONGEST_PATH + 1);
  if (names.length > LONGEST_PATH)
    throw new QueryError(`${shown} has more than ${LONGEST_PATH} parts. Write so long a path in a callback.`);
  if (row instanceof Term)
    throw new QueryError(`These rows are single values, and have no property ${shown}. Use a callback.`);

  let found: unknown = row;
  for (const name of names) {
    if (found instanceof Term || found instanceof Subquery) {
      throw new QueryError(
        `${shown} leads through a column or a collection. Only to-one relations can stand before a dot.`,
      );
    }
    found = propertyOf(found, name);
  }
  if (found instanceof Expression) return found;
  if (found instanceof Subquery)
    throw new QueryError(`${shown} is a collection, not a value. Use it in a callback, with some or count.`);
  throw new QueryError(`${shown} is a relation or an object, not a value. Name one of its properties, after a dot.`);
}

function propertyOf(row: unknown, name: string): unknown {
  const members = memberNames(row);
  if (!members) {
    const { entity } = requirePlace(row, 'field');
    if (!propertiesOf(entity).includes(name)) throw unknownProperty(entity, name);
  } else if (!members.includes(name)) {
    const embedded = valueNodesOf(row)?.embedded;
    if (embedded) throw unknownMember(embedded, name);
    throw new QueryError(`The subquery selects no ${JSON.stringify(name.slice(0, 100))}. ${suggest(name, members)}`);
  }
  return (row as Record<string, unknown>)[name];
}

type Holds<V> = [NonNullable<V>] extends [Scalar | readonly (Scalar | null)[]] ? 'a column' : 'either';

/** The columns of `T`. A property that holds an object may be a relation, which is left out, and so is optional. */
export type Columns<T, Outer, Names extends keyof T> = {
  [K in Names as Holds<T[K]> extends 'a column' ? K : never]: Expression<Exclude<T[K], undefined>, Outer>;
} & { [K in Names as Holds<T[K]> extends 'either' ? K : never]?: Expression<Exclude<T[K], undefined>, Outer> };

/**
 * All the columns of a row, except these, as an object to select or to spread into one.
 *
 * @example
 * session.query(User).select((u) => ({ ...omit(u, 'passwordHash'), posts: u.posts.count() }));
 */
export function omit<T, Outer = never, const Names extends PropertyName<T> = never>(
  row: RowTag<T, Outer>,
  ...names: readonly Names[]
): Columns<T, Outer, Exclude<PropertyName<T>, Names>> {
  const place = requirePlace(row, 'omit');
  const { entity } = place;
  for (const name of names) {
    if (typeof name !== 'string')
      throw new QueryError(`omit() takes each name as a string of its own, but got ${sortOf(name)}.`);
    if (!propertiesOf(entity).includes(name)) throw unknownProperty(entity, name);
  }
  const kept = [...entity.fields.values(), ...entity.embedded.values()].filter(
    ({ property, holder }) => !holder && !names.includes(property as Names),
  );
  const columns = kept.map((one) => [one.property, valueAt(place, one)] as const);
  // A spread may replace one of them, which is no dropped condition.
  for (const [, expression] of columns) Term.take(expression);
  return Object.fromEntries(columns) as Columns<T, Outer, Exclude<PropertyName<T>, Names>>;
}

/** The key of a row, where that is one value. */
export function keyFieldOf(row: unknown): Expression<unknown> {
  const key = placeOf(row)?.key();
  if (key?.length === 1) return new Expression(key[0]);
  throw new QueryError('These rows have no single key to put in a Map. Give toMap a callback that returns one.');
}
