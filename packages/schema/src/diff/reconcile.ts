import { MappingError } from 'tenon-orm';
import { suggest } from 'tenon-orm/internal';
import type { MappedSchema, MappedView } from '../model/mapped.js';
import { byName, columnOf, isSameList, plainName, quoteName } from '../model/names.js';
import type { DatabaseSchema, DatabaseTable, DatabaseView } from '../model/schema.js';
import { inOrderOfUse } from '../model/view-order.js';
import { hasStar } from '../sql/select-list.js';
import { lowerAscii, namesIn } from '../sql/tokens.js';
import { compare } from './changes.js';
import { withFreeNames } from './free-names.js';
import { type Judging, reconcileColumns } from './reconcile-columns.js';
import { reconcileConstraints } from './reconcile-constraints.js';
import { rebasedDomains, reconcileTypes } from './reconcile-types.js';

/**
 * The schema that the database should have: what it has, changed just where the entities say otherwise. Whatever stays
 * is the same object as in `found`.
 */
export function reconcile(found: DatabaseSchema, wanted: MappedSchema, judging: Judging): DatabaseSchema {
  const [tables, views] = [byName(found.tables), byName(found.views)];
  const owned = new Set(wanted.tables.filter(({ role }) => role === 'entity').map(quoteName));
  const types = reconcileTypes(found.types, wanted.types, judging);
  const rebased = rebasedDomains(found.types, types);
  const reshaped: Reshaping[] = [];
  for (const mapped of wanted.tables.filter((table) => !views.has(quoteName(table)))) {
    const old = tables.get(quoteName(mapped));
    if (!old) {
      tables.set(quoteName(mapped), mapped);
      continue;
    }
    const fitted = judging.engine.fit(old, mapped);
    const { columns, retyped } = reconcileColumns(old, fitted, rebased, judging);
    const constraints = reconcileConstraints({ found: old, wanted: fitted, columns, retyped, owned }, judging);
    tables.set(quoteName(mapped), withLists(old, { columns, ...constraints }));
    const { added, dropped } = compare(old.columns, columns);
    if (added.length + dropped.length + retyped.length > 0) reshaped.push({ name: old.name, retyped });
  }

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
    types,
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

function withLists(
  found: DatabaseTable,
  lists: Pick<DatabaseTable, 'columns' | 'indexes' | 'checks' | 'foreignKeys'>,
): DatabaseTable {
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

/** PostgreSQL expands stars and adds casts once, when a view is made. */
function isStale(select: string, reshaped: readonly Reshaping[]): boolean {
  const names = namesIn(select, 'postgres');
  const uses = (name: string): boolean => names.has(lowerAscii(name));
  return reshaped.some(({ name, retyped }) => uses(name) && (hasStar(select) || !retyped || retyped.some(uses)));
}

function reconcileView(
  found: DatabaseView | undefined,
  wanted: MappedView,
  reshaped: readonly Reshaping[],
  { engine, meanings }: Judging,
): DatabaseView {
  if (!found) return wanted;
  if (found.select === undefined)
    throw new MappingError([
      `${wanted.label}: ${plainName(found)} is a ${found.kind}, which Tenon does not change. Write { readOnly: true } in place of { view }.`,
    ]);
  const select = wanted.select as string;
  if (meanings.asView(found.select, select) && !(engine.name === 'postgres' && isStale(select, reshaped))) return found;
  return { ...wanted, triggers: found.triggers, options: engine.name === 'postgres' ? found.options : undefined };
}

function columnNames({ columns }: Pick<DatabaseTable, 'columns'>): string[] {
  return columns.map(({ name }) => name);
}
