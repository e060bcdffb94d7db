import { QueryError } from '../../errors/errors.js';
import type { ColumnModel, EntityModel } from '../../metadata/model.js';
import { cascadesSoftly, removalTime, timeFor } from '../../metadata/times.js';
import { columnsReadBy, holds, nodesOf, subqueryOf } from '../../sql/inspect.js';
import {
  allEqual,
  call,
  columnOf,
  columnsOf,
  inSelect,
  isNull,
  logic,
  ONE,
  outputOf,
  TRUE,
  value,
} from '../../sql/nodes.js';
import type { BulkWrite, Cte, Select, SqlNode, TableSource } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import type { Place } from '../rows/place.js';
import { passes } from '../rows/table-source.js';
import type { QueryRunner } from '../runner.js';
import type { QuerySpec } from '../spec.js';
import type { Visibility } from '../visibility.js';
import type { ColumnValues } from './assignments.js';
import { assignmentsOf } from './assignments.js';
import { building, seeing } from './build-context.js';
import { lockOf, type RunOptions, runOptions } from './build-query.js';
import { buildSelect } from './build-select.js';
import { leaveOutLazy } from './projection.js';

export interface BuiltChange extends RunOptions {
  readonly entity: EntityModel;
  readonly kind: 'update' | 'delete' | 'soft delete';
  /** One statement where that is enough. Otherwise the rows are read, and then written as a flush writes them. */
  readonly work: BulkWrite | PickedRows;
  readonly visibility: Visibility;
  readonly isTracked: boolean;
}

export interface PickedRows {
  /** Gives the whole rows, and after them the new values. */
  readonly select: Select;
  readonly set: ReadonlyMap<ColumnModel, SqlNode>;
}

/** Builds a bulk update or delete. */
export function buildChange(
  { model, visibility }: Pick<QueryRunner, 'model' | 'visibility'>,
  spec: QuerySpec,
  asked: { readonly values: unknown } | { readonly isHard: boolean },
): BuiltChange {
  const verb = 'values' in asked ? 'update' : 'delete';
  return building(model, visibility, (build) => {
    const built = buildSelect(spec);
    const [{ place, row, scope }] = built.sources;
    if (
      !place ||
      scope.isOuter ||
      spec.projection ||
      spec.isDistinct ||
      built.isAggregated ||
      spec.run.includes.length > 0
    ) {
      throw new QueryError(
        `${verb} changes rows of the entity that a query starts from. It cannot follow select, include, distinct, groupBy, from(query), or a right or full join.`,
      );
    }
    if (!built.isFiltered && !spec.run.allowsAllRows) {
      throw new QueryError(
        `This ${verb} has no condition, so it would hit every ${place.entity.name}. Add where(…), or say so with allRows().`,
      );
    }
    const { entity, source } = place;
    const { deletedAt, isReadOnly, parts } = entity.table;
    if (isReadOnly)
      throw new QueryError(`${entity.name} is read-only, so ${verb} cannot change it. Write to the table behind it.`);

    const kind = 'isHard' in asked && deletedAt && !asked.isHard ? 'soft delete' : verb;
    const now = Date.now();
    let set: ColumnValues | undefined;
    if ('values' in asked) {
      const { values } = asked;
      set = seeing(scope.visibility, () => assignmentsOf(place, typeof values === 'function' ? values(row()) : values));
    } else if (kind === 'soft delete' && deletedAt) {
      set = new Map([[deletedAt, value(timeFor(deletedAt, removalTime(now)), deletedAt.type)]]);
      // A row that is deleted already keeps its time, by which its children are restored.
      if (scope.visibility.seesDeleted)
        source.where = logic('and', [source.where ?? TRUE, isNull(place.column(deletedAt))]);
    }
    for (const column of set ? entity.columns : [])
      if (column.isUpdatedAt && !set?.has(column)) set?.set(column, value(timeFor(column, now), column.type));

    const lock = lockOf(spec.run, built);
    const { select } = built;
    const ctes = [...build.ctes, ...(select.with ?? [])];
    const locked: Select = { ...select, lock: { mode: set ? 'no key update' : 'update', wait: lock?.wait } };
    // A statement holds its locks by itself, and always keeps tracked entities in step unless its table is another.
    const common = {
      ...runOptions(spec.run),
      needsTransaction: false,
      isTracked: source.table === entity.table,
      entity,
      kind,
      visibility: scope.visibility,
    } as const;
    const cascades = kind === 'soft delete' && entity.table.relations.some(cascadesSoftly);
    const needsGuards = !!set && (common.isTracked || kind === 'update') && mayLeaveGuards(place, set);
    if (needsGuards && !common.isTracked) {
      throw new QueryError(
        `This update sets a column that a filter guards, which cannot be checked in another table of ${entity.name}. Leave the column out, or lift the filter with withoutFilters.`,
      );
    }
    if (common.isTracked && (parts.length > 0 || cascades || needsGuards)) {
      const computed = [...(set?.values() ?? [])].filter((node) => node.kind !== 'value');
      const columns = [...select.columns, ...computed];
      leaveOutLazy(built.shape, columns);
      return { ...common, work: { select: { ...locked, with: ctes, columns }, set: set ?? new Map() } };
    }

    for (const [column, node] of set ?? []) {
      if (column.none === undefined) continue;
      const none = value(column.none, column.type);
      if (node.kind !== 'value') set?.set(column, call('coalesce', [node, none], column.type));
      else if (node.value === null) set?.set(column, none);
    }
    const readsOthers = [...(set?.values() ?? [])].some((node) =>
      holds(node, (part) => !!subqueryOf(part) || part.kind === 'fragment'),
    );
    const isPlain =
      !(select.joins?.length || lock || readsOthers) && select.limit === undefined && select.offset === undefined;
    const change = isPlain
      ? { with: ctes, target: place.source, set, where: select.where, returning: [] }
      : throughSelect(locked, place, set, ctes);
    const { version } = change.target.table;
    if (version) change.set?.set(version, call('plus', [columnOf(change.target, version), ONE], BASIC.integer));
    return { ...common, work: change };
  });
}

/** Whether the new values could take a row past a filter that guards writes, or make it point past one. */
function mayLeaveGuards({ entity, source, scope: { visibility } }: Place, set: ColumnValues): boolean {
  const conditions = visibility.guardsOf(entity).map((guard) => passes(entity, source, guard, visibility));
  const read = conditions.flatMap((condition) => columnsReadBy(condition));
  // Raw SQL, and a value that the database works out, may depend on any column.
  if (conditions.some(holdsRawSql) || read.some(({ column }) => column.isReadOnly && !column.isVirtual)) return true;
  const pointing = entity.foreignKeys.filter(({ parent }) => visibility.guardsOf(parent).length > 0);
  // Another table of the same shape has columns of its own.
  const own = read
    .filter(({ column }) => source.table.columns.includes(column))
    .map(({ column }) => entity.table.columns[column.index]);
  return [...own, ...pointing.flatMap(({ columns }) => columns)].some((column) => set.has(column));
}

function holdsRawSql(node: SqlNode): boolean {
  return holds(node, (part) => {
    const select = subqueryOf(part);
    return part.kind === 'fragment' || (!!select && nodesOf(select).some(holdsRawSql));
  });
}

// with picked as (select key, new values from … where … for update)
// update book set … from picked where key = picked.key
// The select sees every row as it was before the statement.
// Its lock makes PostgreSQL recheck a row that changed meanwhile.
function throughSelect(
  select: Select,
  place: Place,
  set: ColumnValues | undefined,
  ctes: readonly Cte[],
): BulkWrite & { set: ColumnValues | undefined } {
  const target: TableSource = { table: place.source.table };
  const columns = place.key();
  const isCut = select.limit !== undefined || select.offset !== undefined;
  // Materialized, since a limited select that ran twice could pick other rows the second time.
  const cte: Cte = {
    body: { ...select, with: undefined, columns, orderBy: isCut ? select.orderBy : undefined },
    recursive: false,
    materialized: true,
  };
  const from = { cte };
  const picked = columns.map((node, i) => outputOf(from, i, node));
  const key = columnsOf(target, target.table.key);
  if (!set)
    return { with: [...ctes, cte], target, set, where: inSelect(key, { columns: picked, from }), returning: [] };
  const outer = [...set].map(
    ([column, node]) => [column, node.kind === 'value' ? node : outputOf(from, columns.push(node) - 1, node)] as const,
  );
  return { with: [...ctes, cte], target, set: new Map(outer), from, where: allEqual(key, picked), returning: [] };
}
