import { QueryError } from '../../errors/errors.js';
import { isPlainObject, messageOf, sortOf } from '../../errors/wording.js';
import type { EmbeddedModel, EntityModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { timeFor } from '../../metadata/times.js';
import { pairsOf } from '../../query/build/assignments.js';
import type { Stored } from '../../types/column-type.js';
import { BadValue } from '../../types/column-type.js';
import { isSameCell } from '../../unit-of-work/row-change.js';

type Complain = (property: string, message: string) => void;

/** Checks and encodes what one row gives. */
export function cellsOf(entity: EntityModel, data: unknown, complain: Complain): (Stored | undefined)[] {
  if (!isPlainObject(data)) {
    throw new QueryError(
      `upsert takes plain objects, but got ${sortOf(data)}. An instance's initialisers would overwrite stored values; save it, or spread the properties that you mean.`,
    );
  }
  const cells = new Array<Stored | undefined>(entity.table.columns.length).fill(undefined);
  for (const [property, given] of Object.entries(data)) {
    try {
      for (const [column, node] of given === undefined ? [] : pairsOf(entity, property, given)) {
        if (node.kind !== 'value')
          throw new QueryError(`upsert takes values, and ${labelOf(column)} got an expression. Use update for that.`);
        const isFixed = column === entity.table.discriminator && node.value !== entity.discriminatorValue;
        if (column.isReadOnly || isFixed || column === entity.table.version || column === entity.table.deletedAt)
          throw new QueryError(
            `upsert cannot set ${labelOf(column)}, which Tenon or the database keeps. Leave it out.`,
          );
        const earlier = cells[column.index];
        if (earlier !== undefined && !isSameCell(column, node.value, earlier))
          throw new BadValue(`Another property gives the column "${column.name}" another value. Make them agree.`);
        cells[column.index] = node.value;
      }
    } catch (error) {
      if (error instanceof QueryError) throw error;
      complain(property, messageOf(error));
    }
  }
  return cells;
}

/** Adds what an insert needs. A cell that stays undefined is left to the database. */
export function complete(entity: EntityModel, cells: (Stored | undefined)[], now: number, complain: Complain): void {
  for (const column of entity.columns) {
    const { index, fallback, type, nullable, holder } = column;
    if (cells[index] !== undefined || column.isReadOnly) continue;
    if (column === entity.table.discriminator) cells[index] = entity.discriminatorValue;
    else if (holder && isOptional(holder)) cells[index] = null;
    else if (fallback?.kind === 'constant') cells[index] = fallback.value;
    else if (fallback?.kind === 'now') cells[index] = timeFor(column, now);
    else if (fallback?.kind === 'computed') {
      const value = fallback.compute();
      try {
        cells[index] = value === null ? null : type.encode(value);
        if (value !== null) type.fit(cells[index]);
      } catch (error) {
        complain(column.label, messageOf(error));
      }
    } else if (!fallback && !nullable)
      complain(column.label, 'It has no value, which the row needs in case it is new. Give it one.');
  }
}

function isOptional({ nullable, holder }: EmbeddedModel): boolean {
  return nullable || (holder !== undefined && isOptional(holder));
}
