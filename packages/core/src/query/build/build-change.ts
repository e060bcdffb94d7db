import { QueryError, ValidationError, type ValidationIssue } from '../../errors/errors.js';
import { isPlainObject, messageOf, sortOf } from '../../errors/wording.js';
import { type ColumnModel, type EntityModel, labelOf, type Model, relationNamed } from '../../metadata/model.js';
import { holds, subqueryOf } from '../../sql/inspect.js';
import { allEqual, call, columnOf, columnsOf, inSelect, normal, ONE, outputOf, value } from '../../sql/nodes.js';
import type { Change, Cte, Select, SqlNode, TableSource } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { keyOfEntity } from '../entity-key.js';
import { type Place, placeOf } from '../rows/place.js';
import { unknownProperty } from '../rows/row.js';
import type { QuerySpec } from '../spec.js';
import { isNumeric, nameOf, nodeOf } from '../terms/operands.js';
import { building } from './build-context.js';
import { lockOf, type RunOptions, runOptions } from './build-query.js';
import { buildSelect } from './build-select.js';
import { checkRowwise } from './grouping.js';

export interface BuiltChange extends RunOptions {
  readonly entity: EntityModel;
  readonly change: Change;
  readonly isTracked: boolean;
}

type Assignments = Map<ColumnModel, SqlNode>;

/** Builds a bulk update, or with no `update` a bulk delete. */
export function buildChange(model: Model, spec: QuerySpec, update?: { readonly values: unknown }): BuiltChange {
  const verb = update ? 'update' : 'delete';
  return building(model, (build) => {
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
    const set =
      update && assignmentsOf(place, typeof update.values === 'function' ? update.values(row()) : update.values);
    const lock = lockOf(spec.run, built);
    const { select } = built;
    const ctes = [...build.ctes, ...(select.with ?? [])];
    const readsOthers = [...(set?.values() ?? [])].some((node) =>
      holds(node, (part) => !!subqueryOf(part) || part.kind === 'fragment'),
    );
    const isPlain =
      !(select.joins?.length || lock || readsOthers) && select.limit === undefined && select.offset === undefined;
    const change = isPlain
      ? { with: ctes, target: place.source, set, where: select.where, returning: [] }
      : throughSelect(
          { ...select, lock: { mode: set ? 'no key update' : 'update', wait: lock?.wait } },
          place,
          set,
          ctes,
        );
    const { version } = change.target.table;
    if (version) change.set?.set(version, call('plus', [columnOf(change.target, version), ONE], BASIC.integer));
    // A statement holds its locks by itself, and always keeps tracked entities in step unless its table is another.
    return {
      ...runOptions(spec.run),
      needsTransaction: false,
      isTracked: change.target.table === place.entity.table,
      entity: place.entity,
      change,
    };
  });
}

// with picked as (select key, new values from … where … for update)
// update book set … from picked where key = picked.key
// The select sees every row as it was before the statement.
// Its lock makes PostgreSQL recheck a row that changed meanwhile.
function throughSelect(
  select: Select,
  place: Place,
  set: Assignments | undefined,
  ctes: readonly Cte[],
): Change & { set: Assignments | undefined } {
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

function assignmentsOf(place: Place, values: unknown): Assignments {
  const { entity } = place;
  if (!isPlainObject(values) || Object.keys(values).length === 0) {
    throw new QueryError(
      `update takes an object with at least one property to set, or a callback that returns one, but got ${sortOf(values)}.`,
    );
  }
  const set: Assignments = new Map();
  const issues: ValidationIssue[] = [];
  for (const [property, given] of Object.entries(values)) {
    if (given === undefined)
      throw new QueryError(
        `The value for ${entity.name}.${property} is undefined. Leave the property out, or give null to clear it.`,
      );
    const field = entity.fields.get(property);
    const computed = field && nodeOf(given);
    try {
      const pairs = field
        ? [[field, computed ? stored(field, computed) : written(field, given)] as const]
        : relationValues(entity, property, given);
      for (const [column, node] of pairs) {
        if (entity.table.key.includes(column) || column === entity.table.version || set.has(column)) {
          throw new QueryError(
            `update cannot set ${labelOf(column)}: it is part of the key, the version, or a column that is set twice. Leave it out.`,
          );
        }
        set.set(column, checkRowwise(node, 'update'));
      }
    } catch (error) {
      if (error instanceof QueryError) throw error;
      issues.push({ entity: entity.name, property, message: messageOf(error) });
    }
  }
  if (issues.length > 0) throw new ValidationError(issues);
  return set;
}

function written({ type, nullable }: ColumnModel, given: unknown): SqlNode {
  if (given === null && !nullable) throw new Error('It is null, and its column is not nullable. Give it a value.');
  const encoded = given === null ? null : type.encode(given);
  if (encoded !== null) type.fit(encoded);
  return value(encoded, type);
}

function stored(column: ColumnModel, node: SqlNode): SqlNode {
  const { kind } = column.type;
  const from = node.type?.kind ?? kind;
  const losesNothing =
    isNumeric(column.type) && (from === 'integer' || from === 'bigint' || (kind === 'double' && from === 'decimal'));
  if (from === kind || losesNothing) return { ...call('store', [normal(node)], column.type), target: column };
  throw new QueryError(
    `${labelOf(column)} has the type '${kind}', and ${nameOf(node)} has '${from}'. Use .cast('${kind}').`,
  );
}

function relationValues(entity: EntityModel, property: string, given: unknown): (readonly [ColumnModel, SqlNode])[] {
  const relation = relationNamed(entity, property);
  if (!relation) throw unknownProperty(entity, property);
  if (relation.keyHolder !== 'self')
    throw new QueryError(`${relation.label} has no column in this table. Update the other side.`);
  const { columns, clearable } = relation.foreignKey;
  if (given === null)
    return (clearable.length > 0 ? clearable : columns).map((column) => [column, written(column, null)]);
  const other = placeOf(given);
  if (other?.entity === relation.target) return other.key().map((node, i) => [columns[i], node]);
  return keyOfEntity(relation.target, given).map((part, i) => [columns[i], value(part, columns[i].type)]);
}
