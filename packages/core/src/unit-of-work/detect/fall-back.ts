import { isInAbsentValue } from '../../instances/fields.js';
import type { ColumnModel, FieldModel } from '../../metadata/model.js';
import { timeFor } from '../../metadata/times.js';
import { ensure } from '../ensure.js';
import { Generated, LikelyNull } from '../row-change.js';
import type { Entry } from './change-set.js';
import { addIssue, give } from './change-set.js';
import type { Findings } from './findings.js';
import { storeValue } from './read-properties.js';

/** Fills the cell of a column for which a new entity has no value. A preview calls no default function. */
export function fallBack(entry: Entry, column: ColumnModel, findings: Findings): void {
  const { fallback, nullable, requiredIn, property, index } = column;
  const { cells, state } = entry;
  if (column.holder && isInAbsentValue(state.entity, column)) cells[index] = null;
  else if (column.isReadOnly) cells[index] = new Generated();
  else if (fallback?.kind === 'constant') cells[index] = fallback.value;
  else if (fallback?.kind === 'now') cells[index] = timeFor(column, findings.now);
  else if (fallback?.kind === 'computed' && !findings.memory.isPreview) {
    const known = findings.memory.computed && ensure(findings.memory.computed, column, () => new Map());
    storeValue(entry, column as FieldModel, known ? ensure(known, state.entity, fallback.compute) : fallback.compute());
  } else if (fallback) cells[index] = new Generated();
  // A nullable column is left to the database, which may have a default that the mapping does not mention.
  else if (nullable && !requiredIn && property !== undefined) cells[index] = new LikelyNull();
  else if (nullable && !requiredIn) cells[index] = null;
  else
    addIssue(entry, column.label, 'It has no value. Give it one, or make the column nullable, or give it a default.');
  give(entry, column);
}
