import { messageOf } from '../../errors/wording.js';
import type { FieldModel } from '../../metadata/model.js';
import { isUnchanged } from '../../types/column-type.js';
import { addIssue, type Entry } from './change-set.js';

/** Encodes an entity's column properties into its cells. A cell that did not change stays the snapshot's own value. */
export function readProperties(entry: Entry): void {
  const { entity, model, row, status } = entry.state;
  entry.cells = status === 'new' ? new Array(model.table.columns.length).fill(undefined) : row.slice();
  if (status === 'reference') return;
  for (const field of model.fields.values()) {
    const value = entity[field.property];
    if (status === 'new' ? value === undefined : isUnchanged(field.type, value, row[field.index])) continue;
    if (value === undefined)
      addIssue(
        entry,
        field.property,
        `It is undefined. Assign a value${field.nullable ? ', or null to clear it' : ''}.`,
      );
    else storeValue(entry, field, value);
  }
}

/** Puts a value into a cell. Whether null is allowed is checked later, since a relation may yet replace it. */
export function storeValue(entry: Entry, { type, index, property }: FieldModel, value: unknown): void {
  try {
    const stored = value === null ? null : type.encode(value);
    if (stored !== null) type.fit(stored);
    entry.cells[index] = stored;
  } catch (error) {
    addIssue(entry, property, messageOf(error));
  }
}
