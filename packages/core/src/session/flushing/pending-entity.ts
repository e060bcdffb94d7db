import type { Entry } from '../../unit-of-work/detect/change-set.js';
import type { PendingEntity } from '../plugin.js';

/** What a plugin is told of an entity that a flush is about to write. */
export function toPending({ state, gifts, parents }: Entry): PendingEntity {
  const { entity, model, status } = state;
  const filled = gifts
    .filter(({ column }) => column.fallback || column.isReadOnly || column === model.table.discriminator)
    .map(({ column }) => column.property);
  const cleared: string[] = [];
  for (const { index, columns, clearable, relation } of model.foreignKeys) {
    const parent = parents?.[index];
    if (parent === undefined) continue;
    const names = parent ? filled : cleared;
    for (const { column } of gifts) if ((parent ? columns : clearable).includes(column)) names.push(column.property);
    // A parent that the program assigned is there to be checked.
    if (relation && !(parent && Object.hasOwn(entity, relation.property) && entity[relation.property]))
      names.push(relation.property);
  }
  return { entity, kind: status === 'new' ? 'insert' : 'update', filled, cleared };
}
