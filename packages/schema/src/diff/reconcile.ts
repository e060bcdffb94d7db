import { MappingError } from 'tenon-orm';
import { suggest } from 'tenon-orm/driver';
import { byName, columnOf, isSameList, plainName, quoteName } from '../model/names.js';
import type { DatabaseSchema, MappedSchema, MappedTable, MappedView, Table, View } from '../model/schema.js';
import { inOrderOfUse } from '../model/view-order.js';
import { hasStar } from '../sql/select-list.js';
import { lowerAscii, namesIn } from '../sql/tokens.js';
import { compare, type Pair } from './changes.js';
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

  const reshaped = compare(found.tables, [...tables.values()]).kept.flatMap(reshapingOf);
  for (const view of inOrderOfUse(wanted.views, judging.engine.name)) {
    const name = quoteName(view);
    const existing = views.get(name);
    const next = reconcileView(existing, view, reshaped, judging);
    if (next !== existing) reshaped.push({ name: view.name });
    tables.delete(name);
    views.set(name, next);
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

function reconcileTable(found: Table, mapped: MappedTable, owned: ReadonlySet<string>, judging: Judging): Table {
  const wanted = judging.engine.fit(found, mapped);
  const columns = reconcileColumns(found, wanted, judging);
  const lists = { columns, ...reconcileConstraints({ found, wanted, columns, owned }, judging) };
  const isSame = Object.entries(lists).every(([list, items]) =>
    isSameList<unknown>(items, found[list as keyof typeof lists]),
  );
  return isSame ? found : { ...found, ...lists };
}

/** A table whose columns change, or a view that is replaced, and so has no list of `retyped` columns. */
interface Reshaping {
  readonly name: string;
  readonly retyped?: readonly string[];
}

function reshapingOf({ from, to }: Pair<Table>): Reshaping[] {
  const { added, dropped, kept } = compare(from.columns, to.columns);
  const retyped = kept.filter((pair) => pair.from.type !== pair.to.type).map((pair) => pair.to.name);
  return added.length + dropped.length + retyped.length > 0 ? [{ name: to.name, retyped }] : [];
}

/** PostgreSQL expands stars and adds casts once, when a view is made. */
function isStale(select: string, reshaped: readonly Reshaping[]): boolean {
  const names = namesIn(select, 'postgres');
  const uses = (name: string): boolean => names.has(lowerAscii(name));
  return reshaped.some(({ name, retyped }) => uses(name) && (hasStar(select) || !retyped || retyped.some(uses)));
}

function reconcileView(
  found: View | undefined,
  wanted: MappedView,
  reshaped: readonly Reshaping[],
  { engine, meanings }: Judging,
): View {
  if (!found) return wanted;
  if (found.select === undefined)
    throw new MappingError([
      `${wanted.label}: ${plainName(found)} is a ${found.kind}, which Tenon does not change. Write { readOnly: true } in place of { view }.`,
    ]);
  const select = wanted.select as string;
  if (meanings.asView(found.select, select) && !(engine.name === 'postgres' && isStale(select, reshaped))) return found;
  return { ...wanted, triggers: found.triggers, options: engine.name === 'postgres' ? found.options : undefined };
}

function columnNames({ columns }: Pick<Table, 'columns'>): string[] {
  return columns.map(({ name }) => name);
}
