import { messageOf } from '../../errors/wording.js';
import { misshapen, readField } from '../../instances/fields.js';
import type { ColumnModel, FieldModel } from '../../metadata/model.js';
import { BadValue, isUnchanged } from '../../types/column-type.js';
import { addIssue, type Entry, give } from './change-set.js';

/** Encodes an entity's column properties into its cells. A cell that did not change stays the snapshot's own value. */
export function readProperties(entry: Entry): void {
  const { entity, model, row, status } = entry.state;
  entry.cells = status === 'new' ? model.table.columns.map(noCell) : row.slice();
  if (status === 'reference') return;

  if (model.embedded.size > 0) checkValueObjects(entry);
  for (const field of model.fields.values()) {
    const value = readField(entity, field);
    if (status === 'new' ? value === undefined : isUnchanged(field.type, value, row[field.index])) continue;
    if (field.isReadOnly) {
      if (status !== 'new' || value !== null)
        addIssue(entry, field.property, 'It is read-only: the database gives it its value. Leave it as it is.');
    } else if (value !== undefined) storeValue(entry, field, value);
    else if (!hasIssueAround(entry, field))
      addIssue(
        entry,
        field.property,
        `It is undefined. Assign a value${field.nullable && !field.requiredIn ? ', or null to clear it' : ''}.`,
      );
  }
  if (model.table.discriminator) markClass(entry, model.table.discriminator);
}

function noCell(): undefined {
  return undefined;
}

function checkValueObjects(entry: Entry): void {
  const { entity, model, row } = entry.state;
  for (const embedded of model.embedded.values())
    for (const [{ property }, reason] of misshapen(entity, embedded, row)) addIssue(entry, property, reason);
}

/** Whether the value object that has the column is wrong as a whole, so that the column has nothing to add. */
export function hasIssueAround({ issues }: Entry, { holder, label }: ColumnModel): boolean {
  return !!holder && !!issues?.some(({ property }) => label.startsWith(`${property}.`));
}

function markClass(entry: Entry, discriminator: ColumnModel): void {
  const { cells, state } = entry;
  const { model, status } = state;
  const given = cells[discriminator.index];
  if (given !== undefined && given !== model.discriminatorValue)
    addIssue(
      entry,
      discriminator.label,
      `It tells the class, and for ${model.name} is always ${JSON.stringify(model.discriminatorValue)}. To change the class, remove the entity and save another.`,
    );
  cells[discriminator.index] = model.discriminatorValue;
  if (status !== 'new') return;
  if (given === undefined) give(entry, discriminator);
  for (const column of model.table.columns) if (!model.columns.includes(column)) cells[column.index] = null;
}

/** Puts a value into a cell. Whether null is allowed is checked later, since a relation may yet replace it. */
export function storeValue(entry: Entry, { type, index, property, none }: FieldModel, value: unknown): void {
  try {
    const stored = value === null ? null : type.encode(value);
    if (stored !== null) type.fit(stored);
    if (stored === none) throw new BadValue('In this column, that value stands for no row. Assign null.');
    entry.cells[index] = stored;
  } catch (error) {
    addIssue(entry, property, messageOf(error));
  }
}
