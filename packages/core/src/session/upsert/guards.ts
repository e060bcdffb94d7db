import type { ColumnModel, EntityModel, Model } from '../../metadata/model.js';
import { building } from '../../query/build/build-context.js';
import { passes } from '../../query/rows/table-source.js';
import type { Visibility } from '../../query/visibility.js';
import { quote } from '../../sql/identifiers.js';
import { columnsReadBy, nodesUnder } from '../../sql/inspect.js';
import type { SqlNode } from '../../sql/tree.js';

/** The entity's columns that its guards read. Raw SQL counts as reading each column whose name it has as a word. */
export function guardedColumns(model: Model, entity: EntityModel, visibility: Visibility): ColumnModel[] {
  const source = { table: entity.table };
  const conditions = building(model, visibility, () =>
    visibility.guardsOf(entity).map((guard) => passes(entity, source, guard, visibility)),
  );
  const read = conditions.flatMap(columnsReadBy).map(({ column }) => column);
  const raw = conditions.flatMap(textsIn).join(' ');
  const words = asWords(raw);
  const isNamed = ({ name }: ColumnModel): boolean =>
    asWords(name) === ' ' ? raw.includes(name) || raw.includes(quote(name)) : words.includes(asWords(name));
  return entity.columns.filter((column) => read.includes(column) || isNamed(column));
}

function textsIn(node: SqlNode): string[] {
  const own = node.kind === 'fragment' ? node.parts.filter((part) => typeof part === 'string') : [];
  return [...own, ...nodesUnder(node).flatMap(textsIn)];
}

function asWords(text: string): string {
  return ` ${text} `.toLowerCase().replace(/[^\p{L}\p{N}_]+/gu, ' ');
}
