import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import type { ColumnModel, EntityModel, UniqueModel } from '../../metadata/model.js';
import { columnsOfPart, relationNamed, valueNamed } from '../../metadata/model.js';
import { indexTerms } from '../../query/ddl-expressions.js';
import { unknownProperty } from '../../query/rows/row.js';
import { columnsReadBy } from '../../sql/inspect.js';

/** The key or unique rule that `on` names. */
export function uniqueOn(entity: EntityModel, on: string | readonly string[] | undefined): UniqueModel {
  const { table, name } = entity;
  const wanted = on === undefined ? table.key : columnsNamed(entity, [on].flat());
  const isOn = (columns: readonly ColumnModel[]): boolean =>
    columns.length === wanted.length && wanted.every((column) => columns.includes(column));
  const candidates = table.uniques.filter((unique) => isOn(termColumns(unique)));
  const found =
    candidates.find(({ deferrable, rule }) => !deferrable && !rule) ?? candidates.find(({ deferrable }) => !deferrable);
  if (found) return found;
  const known = table.uniques
    .filter(({ deferrable }) => !deferrable)
    .map((unique) => [...new Set(termColumns(unique).map(({ label }) => label))].join(' + '));
  throw new QueryError(
    `{ on } names the properties of the key of ${name}, or of a unique rule that is not deferrable. Use one of: ${known.join(', ')}.`,
  );
}

function termColumns({ columns, rule }: UniqueModel): readonly ColumnModel[] {
  if (!rule) return columns;
  return [...new Set(indexTerms(rule).terms.flatMap(({ node }) => columnsReadBy(node).map(({ column }) => column)))];
}

export function columnsNamed(entity: EntityModel, properties: readonly string[]): ColumnModel[] {
  if (!Array.isArray(properties))
    throw new QueryError(`{ update } is an array of properties, but got ${sortOf(properties)}.`);
  const columns = properties.flatMap((property) => {
    const relation = relationNamed(entity, property);
    const part = relation?.keyHolder === 'self' ? relation : valueNamed(entity, String(property));
    if (!part) throw unknownProperty(entity, String(property));
    return columnsOfPart(part);
  });
  return [...new Set(columns)];
}
