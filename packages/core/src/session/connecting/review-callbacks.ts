import { messageOf } from '../../errors/wording.js';
import { unguardable } from '../../instances/guards.js';
import type { EntityModel, Model, TableModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { selectFrom, selectMembers } from '../../query/build/row-selects.js';
import { checkCondition, generatedValue } from '../../query/ddl-expressions.js';
import { passes } from '../../query/rows/table-source.js';
import { Visibility } from '../../query/visibility.js';
import { reviewNamedTypes } from './review-named-types.js';

/** Runs the callbacks of a mapping once, so that a wrong one fails at `connect`. Filters wait for their context. */
export function reviewCallbacks(table: TableModel, model: Model): string[] {
  if (!table.entity || table.partOf) return [];
  const problems = table.entity.family.flatMap(unguardable);
  problems.push(...reviewNamedTypes(table, model));
  const attempt = (subject: string, run: () => unknown): void => {
    try {
      run();
    } catch (error) {
      problems.push(
        `${subject}: ${error instanceof RangeError ? 'It depends on itself. Compute it from stored columns.' : messageOf(error)}`,
      );
    }
  };

  const viewer = { model, visibility: Visibility.ALL };
  for (const check of table.checks) attempt(`${check.entity.name}, in its check`, () => checkCondition(check));
  for (const column of table.columns) {
    if (column.isLazy && table.key.length === 0)
      problems.push(
        `${labelOf(column)}: A lazy column is loaded by key, and the entity has none. Remove { lazy: true }.`,
      );
    if (!column.formula) continue;
    attempt(labelOf(column), () =>
      column.isVirtual
        ? selectFrom(viewer, column.entity as EntityModel, Visibility.ALL, (place) => ({
            columns: [place.column(column)],
          }))
        : generatedValue(column),
    );
  }
  // Any other problem would only show here again.
  for (const relation of problems.length === 0 ? table.relations : [])
    if (relation.where || relation.orderBy) attempt(relation.label, () => selectMembers(viewer, relation, []));
  for (const filter of table.filters.filter(({ where }) => where.length === 1)) {
    attempt(`${filter.entity.name}, in its filter "${filter.name}"`, () =>
      selectFrom(viewer, filter.entity, Visibility.ALL, ({ source }) => ({
        columns: [passes(filter.entity, source, filter, Visibility.ALL)],
      })),
    );
  }
  return problems;
}
