import { NotFoundError, QueryError } from '../../errors/errors.js';
import { describeState, type EntityState, keyOf } from '../../instances/entity-state.js';
import { resetField } from '../../instances/fields.js';
import { unreadable } from '../../mapper/read-column.js';
import type { FieldModel, TableModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { identityAt } from '../../metadata/row-keys.js';
import type { Identity } from '../../types/identity.js';
import type { RowLoader } from './row-loader.js';

/** Loads lazy columns of one table, with one statement. A value that is loaded or assigned already stays. */
export async function loadColumns(
  loader: RowLoader,
  table: TableModel,
  wanted: ReadonlyMap<FieldModel, ReadonlySet<EntityState>>,
): Promise<void> {
  const lacks = (state: EntityState, field: FieldModel): boolean =>
    !!wanted.get(field)?.has(state) && !Object.hasOwn(state.entity, field.property);
  const byKey = new Map<Identity, EntityState>();
  for (const [field, states] of wanted)
    for (const state of states) if (lacks(state, field)) byKey.set(identityAt(state.row, table.key), state);
  if (byKey.size === 0) return;
  if ([...byKey.values()].some(({ doubt }) => doubt === 'absent'))
    throw new QueryError(
      `These rows of ${table.label} come from another table, where include cannot follow. Select the lazy column.`,
    );

  const fields = [...wanted.keys()];
  const found = await loader.selectColumns(
    table,
    fields,
    [...byKey.values()].map(keyOf),
    (key) => byKey.get(key)?.model,
  );
  const { journals, journal } = loader.transaction;
  for (const [key, state] of byKey) {
    const values = found.get(key);
    if (!values)
      throw new NotFoundError(
        `${describeState(state)} no longer exists, so ${labelOf(fields[0])} cannot be loaded. Detach it.`,
      );
    const row = [...state.row];
    for (const [i, field] of fields.entries()) {
      if (!lacks(state, field)) continue;
      row[field.index] = values[i];
      try {
        resetField(state.entity, field, row);
      } catch (cause) {
        throw unreadable(field, cause, describeState(state));
      }
    }
    for (const open of journals) open.noteReread(state, row);
    journal?.loadedRows.push(state);
    state.row = row;
  }
}
