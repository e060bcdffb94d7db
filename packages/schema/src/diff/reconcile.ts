import { MappingError } from 'tenon-orm';
import { suggest } from 'tenon-orm/driver';
import { byName, columnOf, isSameList, mentions, plainName, quoteName } from '../model/names.js';
import type { DatabaseSchema, MappedSchema, MappedTable, MappedView, Table, View } from '../model/schema.js';
import { tokenize } from '../sql/tokens.js';
import { withFreeNames } from './free-names.js';
import { type Judging, reconcileColumns } from './reconcile-columns.js';
import { reconcileConstraints } from './reconcile-constraints.js';
import { reconcileTypes } from './reconcile-types.js';

/**
 * The schema that the database should have: what it has, changed just where the entities say otherwise. Whatever stays
 * is the same object as in `found`.
 */
export function reconcile(found: DatabaseSchema, wanted: MappedSchema, judging: Judging): DatabaseSchema {
  const [tables, views] = [byName(found.tables), byName(found.views)];
  const owned = new Set(wanted.tables.filter(({ role }) => role === 'entity').map(quoteName));
  for (const table of wanted.tables) {
    const name = quoteName(table);
    const existing = tables.get(name);
    if (!views.has(name)) tables.set(name, existing ? reconcileTable(existing, table, owned, judging) : table);
  }

  const before = byName(found.tables);
  const reshaped = [...tables]
    .filter(([name, table]) => !isSameList(columnNames(table), columnNames(before.get(name) ?? table)))
    .map(([, { name }]) => name);
  for (const view of wanted.views) {
    const name = quoteName(view);
    tables.delete(name);
    views.set(name, reconcileView(views.get(name), view, reshaped, judging));
  }

  return withFreeNames(found, {
    schemas: [...new Set([...found.schemas, ...wanted.schemas])],
    types: reconcileTypes(found.types, wanted.types, judging),
    tables: [...tables.values()],
    views: [...views.values()],
  });
}

/** No statement of Tenon's can give a column to a view that stays as it is. */
export function checkViews(target: DatabaseSchema, wanted: MappedSchema): void {
  const views = byName(target.views);
  const problems = [...wanted.tables, ...wanted.views].flatMap((mapped) => {
    const view = views.get(quoteName(mapped));
    if (!view) return [];
    return mapped.columns
      .filter(({ name }) => !columnOf(view, name))
      .map(
        ({ name }) =>
          `${mapped.label}: The ${view.kind} ${plainName(view)} has no column "${name}". Add it there, or change the mapping. ${suggest(name, columnNames(view))}`,
      );
  });
  if (problems.length > 0) throw new MappingError(problems);
}

function reconcileTable(found: Table, wanted: MappedTable, owned: ReadonlySet<string>, judging: Judging): Table {
  const columns = reconcileColumns(found, wanted, judging);
  const lists = { columns, ...reconcileConstraints({ found, wanted, columns, owned }, judging) };
  const isSame = Object.entries(lists).every(([list, items]) =>
    isSameList<unknown>(items, found[list as keyof typeof lists]),
  );
  return isSame ? found : { ...found, ...lists };
}

function reconcileView(
  found: View | undefined,
  wanted: MappedView,
  reshaped: readonly string[],
  { engine, meanings }: Judging,
): View {
  if (!found) return wanted;
  if (found.select === undefined)
    throw new MappingError([
      `${wanted.label}: ${plainName(found)} is a ${found.kind}, which Tenon does not change. Write { readOnly: true } in place of { view }.`,
    ]);
  const select = wanted.select as string;
  // PostgreSQL expands a star once, when the view is made.
  const isStale =
    engine.name === 'postgres' &&
    mentions(select, reshaped, engine.name) &&
    tokenize(select, engine.name).some(({ text }, i, all) => text === '*' && all[i - 1]?.text !== '(');
  if (meanings.asView(found.select, select) && !isStale) return found;
  return { ...wanted, triggers: found.triggers, options: engine.name === 'postgres' ? found.options : undefined };
}

function columnNames({ columns }: Pick<Table, 'columns'>): string[] {
  return columns.map(({ name }) => name);
}
