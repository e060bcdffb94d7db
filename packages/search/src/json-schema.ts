import type { FieldDescription, SearchDescription } from './describe.js';
import { arityOf } from './request/request.js';

type Schema = Record<string, unknown>;

const JSON_TYPES: Partial<Record<FieldDescription['type'], readonly string[]>> = {
  integer: ['integer', 'string'],
  bigint: ['integer', 'string'],
  double: ['number', 'string'],
  decimal: ['number', 'string'],
  boolean: ['boolean', 'string'],
};

/** The plain spelling of a request, in JSON Schema 2020-12, which OpenAPI 3.1 uses. A search accepts looser ones too. */
export function requestSchema({ fields, limits, pageSize }: SearchDescription, at: string): Schema {
  const condition = { $ref: `${at}/$defs/condition` };
  const text = { type: 'string', maxLength: limits.maxTextLength };
  const listOf = (items: Schema, more?: Schema): Schema => ({
    type: 'array',
    items,
    maxItems: limits.maxListLength,
    ...more,
  });
  const namesOf = (chosen: readonly FieldDescription[]): Schema =>
    chosen.length > 0 ? { enum: chosen.map(({ name }) => name) } : { not: {} };

  const testsOf = ({ name, label, type, choices, comparisons }: FieldDescription): Schema[] => {
    const one = choices ? { enum: [...choices, null] } : { type: [...(JSON_TYPES[type] ?? ['string']), 'null'] };
    const values = [
      [0, undefined],
      [1, one],
      [2, listOf(one, { minItems: 2, maxItems: 2 })],
      ['list', listOf(one)],
    ] as const;
    return values.flatMap(([arity, value]) => {
      const ops = comparisons.filter((op) => arityOf(op) === arity);
      const properties = {
        field: { const: name },
        op: { enum: ops },
        ...(value && { value }),
        ...(type === 'text' && { ignoreCase: { type: 'boolean' } }),
      };
      const required = ['field', ...(ops.includes('eq') ? [] : ['op']), ...(value ? ['value'] : [])];
      return ops.length > 0 ? [{ title: label, ...objectOf(properties, required) }] : [];
    });
  };

  const sort = objectOf(
    { field: namesOf(fields.filter(({ sortable }) => sortable)), direction: { enum: ['asc', 'desc'] } },
    ['field'],
  );
  return {
    ...objectOf({
      select: { anyOf: [listOf(namesOf(fields.filter(({ selectable }) => selectable)), { minItems: 1 }), text] },
      where: condition,
      ...(fields.some(({ searchable }) => searchable) && { search: text }),
      orderBy: { anyOf: [listOf({ anyOf: [sort, text] }), text] },
      page: { type: 'integer', minimum: 1 },
      pageSize: { type: 'integer', minimum: 1, maximum: limits.maxPageSize, default: pageSize },
      after: { type: ['string', 'null'] },
    }),
    $defs: {
      condition: {
        anyOf: [
          objectOf({ and: listOf(condition) }, ['and']),
          objectOf({ or: listOf(condition) }, ['or']),
          objectOf({ not: condition }, ['not']),
          ...fields.flatMap(testsOf),
          text,
        ],
      },
    },
  };
}

function objectOf(properties: Schema, required?: readonly string[]): Schema {
  return { type: 'object', properties, ...(required && { required }), additionalProperties: false };
}
