import type { Kind } from 'tenon-orm/driver';
import type { Definition } from './definition.js';
import type { Fields } from './fields.js';
import type { SearchLimits } from './request/problems.js';
import type { Comparison } from './request/request.js';
import { choicesOf } from './values/convert.js';

/** What a form needs to offer one field. */
export interface FieldDescription {
  /** What a request calls it. */
  readonly name: string;
  /** What people see, and its heading in an export. */
  readonly label: string;
  /** That of each value. A custom type shows as the one that it is stored as, which is what a request sends. */
  readonly type: Kind | 'enum';
  /** Whether a row can lack a value, so that `isNull` is worth offering. */
  readonly nullable: boolean;
  /** Whether a row has a list of such values. */
  readonly isList: boolean;
  /** The values of `op` that apply to it. Empty where it cannot be filtered. */
  readonly comparisons: readonly Comparison[];
  /** Whether `orderBy` may name it. Never for a list, JSON, an array or bytes. */
  readonly sortable: boolean;
  /** Whether `select` may name it. A request without `select` gets all such fields. */
  readonly selectable: boolean;
  /** Whether the `search` term is matched against it. */
  readonly searchable: boolean;
  /** For an enum: the values that a request may send. */
  readonly choices?: readonly string[];
}

/** What a search allows, as plain data that is fit to send to a client. */
export interface SearchDescription {
  /** In the order of their declaration. */
  readonly fields: readonly FieldDescription[];
  /** The rows of a page where a request gives none. */
  readonly pageSize: number;
  /** The zone of dates and times that a request writes without an offset. */
  readonly timeZone: string;
  /** Those in force, defaults included. */
  readonly limits: SearchLimits;
}

export function describeFields(fields: Fields, { pageSize, zone, limits }: Definition): SearchDescription {
  const described = fields.all.map(
    ({ name, label, type, nullable, isList, uses, comparisons, searchable }): FieldDescription => ({
      name,
      label,
      type: type.members ? 'enum' : type.kind,
      nullable,
      isList,
      comparisons: uses.includes('filter') ? comparisons : [],
      sortable: uses.includes('sort'),
      selectable: uses.includes('select'),
      searchable,
      ...(type.members && { choices: choicesOf(type).map((choice) => choice.name) }),
    }),
  );
  return { fields: described, pageSize, timeZone: zone.name, limits: { ...limits } };
}
