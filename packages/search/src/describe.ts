import type { Kind } from 'tenon-orm/driver';
import type { Definition } from './definition.js';
import type { Fields } from './fields.js';
import type { SearchLimits } from './request/problems.js';
import type { Comparison } from './request/request.js';
import { choicesOf } from './values/convert.js';

export interface FieldDescription {
  readonly name: string;
  readonly label: string;
  readonly type: Kind | 'enum';
  readonly nullable: boolean;
  /** Whether a row has a list of such values. */
  readonly isList: boolean;
  /** Empty where it cannot be filtered. */
  readonly comparisons: readonly Comparison[];
  readonly sortable: boolean;
  readonly selectable: boolean;
  readonly searchable: boolean;
  /** For an enum: the values that a request may send. */
  readonly choices?: readonly string[];
}

/** Plain data, fit to send to a client. */
export interface SearchDescription {
  readonly fields: readonly FieldDescription[];
  readonly pageSize: number;
  readonly timeZone: string;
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
