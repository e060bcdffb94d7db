import { ValidationError } from '../../errors/errors.js';
import { readColumns } from '../../mapper/read-column.js';
import type { EntityModel, Lookup } from '../../metadata/model.js';
import { describeKey, valuesAt } from '../../metadata/row-keys.js';
import { selectFrom } from '../../query/build/row-selects.js';
import { passes } from '../../query/rows/table-source.js';
import { Visibility } from '../../query/visibility.js';
import { columnsReadBy } from '../../sql/inspect.js';
import { inList, logic, negate } from '../../sql/nodes.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { identityOf } from '../../types/identity.js';
import type { Entry } from '../../unit-of-work/detect/change-set.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Cell, RowChange } from '../../unit-of-work/row-change.js';
import { resolved } from '../../unit-of-work/row-change.js';
import type { RowLoader } from '../loading/row-loader.js';

// A filter is SQL, and may go through relations, so only the database can tell whether a row passes it.

type Keys = Map<Lookup, Map<Identity, Stored[]>>;

/**
 * Before the writes: refuses to change a row that was read past its guard, and does not pass it. A row to be deleted
 * is always checked, since it may have left since it was read, and will not be there afterwards.
 */
export async function guardStoredRows(loader: RowLoader, entries: readonly Entry[]): Promise<void> {
  const keys: Keys = new Map();
  for (const { state, change } of entries) {
    const { table } = state.model;
    if (change && table.filters.length > 0 && (state.doubt || change.kind === 'delete'))
      note(keys, table.lookups[0], valuesAt(change.before, table.key));
  }
  await refuseOutside(loader, keys);
}

/** After the writes: refuses a row that does not pass its guard now, and one that points to such a row. */
export async function guardWrittenRows(loader: RowLoader, rows: readonly RowChange[]): Promise<void> {
  const keys: Keys = new Map();
  for (const { kind, table, before, after, columns } of rows) {
    if (kind === 'delete' && table.entity) continue;
    const row = kind === 'delete' ? before : after;
    if (table.filters.length > 0) note(keys, table.lookups[0], valuesAt(row, table.key));
    for (const foreignKey of table.foreignKeys) {
      if (foreignKey.target.filters.length === 0) continue;
      if (kind === 'update' && !foreignKey.columns.some((column) => columns.includes(column))) continue;
      const key = valuesAt(row, foreignKey.columns);
      const parent = loader.tracker.lookUp(foreignKey.targetKey, identityOf(key.map((cell) => resolved(cell) ?? null)));
      if (parent?.status !== 'stored' || parent.doubt) note(keys, foreignKey.targetKey, key);
    }
  }
  await refuseOutside(loader, keys);
}

function note(keys: Keys, lookup: Lookup, cells: readonly Cell[]): void {
  const key = cells.map((cell) => resolved(cell) ?? null);
  if (key.length > 0 && !key.includes(null)) ensure(keys, lookup, () => new Map()).set(identityOf(key), key);
}

// select id from book where id in (…) and not (tenant_id = ?) limit 1
async function refuseOutside(loader: RowLoader, keys: Keys): Promise<void> {
  const { visibility, runtime } = loader;
  for (const [lookup, wanted] of keys) {
    const root = lookup.table.entity as EntityModel;
    for (const guard of visibility.guardsOf(root)) {
      let property = lookup.columns[0].label;
      const select = selectFrom(loader, root, Visibility.ALL, (place) => {
        const condition = passes(root, place.source, guard, visibility);
        const read = columnsReadBy(condition).map(({ column }) => column);
        property =
          read.find((column) => guard.entity.columns.includes(column) && column !== root.table.discriminator)?.label ??
          property;
        const columns = place.columns(lookup.columns);
        return { columns, where: logic('and', [inList(columns, [...wanted.values()]), negate(condition)]), limit: 1 };
      });
      const [outside] = await loader.select(select);
      if (!outside) continue;
      const key = readColumns(runtime.database.dialect, lookup.columns, outside);
      const message = `${describeKey(lookup, key)} does not pass the filter "${guard.name}" in this session's context, so the session cannot write it or point to it. Mend its values, or use a session with { withoutFilters: ['${guard.name}'] }.`;
      throw new ValidationError([{ entity: guard.entity.name, property, message }]);
    }
  }
}
