import type { Batch } from '../../driver/driver.js';
import type { ValidationIssue } from '../../errors/errors.js';
import { QueryError, ValidationError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import type { EntityModel } from '../../metadata/model.js';
import { valuesAt } from '../../metadata/row-keys.js';
import { indexDefinition } from '../../query/ddl-expressions.js';
import type { PropertyName } from '../../query/rows/row-types.js';
import { checkOptions } from '../../query/terms/options.js';
import { quoteAll } from '../../sql/identifiers.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { RowLoader } from '../loading/row-loader.js';
import { cellsOf, complete } from './cells.js';
import { guardedColumns } from './guards.js';
import { columnsNamed, uniqueOn } from './target.js';

/** Some properties of an entity. A to-one relation takes an entity or a reference. */
export type UpsertRow<T> = { readonly [K in PropertyName<T>]?: T[K] };

/** How `session.upsert` tells that a row exists, and what it then does to that row. */
export interface UpsertOptions<T> {
  /** The properties of the key or the unique rule that tells whether a row exists. The key, unless given. */
  readonly on?: PropertyName<T> | readonly PropertyName<T>[];
  /** The properties to set in a row that exists. Unless given, all that the row gives. With `[]` it is left alone. */
  readonly update?: readonly PropertyName<T>[];
}

export interface UpsertPlan {
  readonly entity: EntityModel;
  /** The property by which rows are matched, for messages. */
  readonly on: string;
  /** One for each set of properties that rows give. */
  readonly batches: readonly Batch[];
}

/** Checks and encodes the rows of an upsert. Throws before anything is sent. */
export function planUpsert(
  { visibility, runtime }: RowLoader,
  entity: EntityModel,
  given: unknown,
  options: UpsertOptions<Instance>,
): UpsertPlan {
  const { name, table } = entity;
  checkOptions(options, ['on', 'update']);
  if (table.isReadOnly)
    throw new QueryError(`${name} is read-only, so upsert cannot write it. Write to the table behind it.`);
  if (table.parts.length > 0)
    throw new QueryError(
      `A ${name} is spread over several tables, which one statement cannot write. Use session.merge.`,
    );
  if (table.discriminator && entity.discriminatorValue === undefined)
    throw new QueryError(`${name} is abstract. Upsert the rows of each subclass.`);

  const unique = uniqueOn(entity, options.on);
  const { rule } = unique;
  const target = rule
    ? indexDefinition(rule, table, runtime.database.dialect, 'conflict')
    : `(${quoteAll(unique.columns)})`;
  const chosen = options.update && columnsNamed(entity, options.update);
  // What a guard reads must not change, or another tenant's row would pass the check which follows.
  const guarded = guardedColumns(runtime.model, entity, visibility);
  const derived = guarded.find((one) => one.isReadOnly && one !== table.discriminator && !table.key.includes(one));
  if (derived && chosen?.length !== 0)
    throw new QueryError(
      `A filter guards ${name} by ${derived.label}, which the database sets, so upsert cannot tell whose row it would overwrite. Use session.merge, or { update: [] }.`,
    );
  // Under a rule a row can match with another spelling, which an update should store.
  const kept = new Set([...table.key, ...(rule ? [] : unique.columns), table.discriminator]);

  const rows = Array.isArray(given) ? given : [given];
  const returning = [...table.key, ...[table.deletedAt ?? [], table.discriminator ?? []].flat()];
  const now = Date.now();
  const issues: ValidationIssue[] = [];
  const batches = new Map<string, Batch & { rows: Stored[][] }>();
  const taken = new Set<Identity>();
  for (const [position, data] of rows.entries()) {
    const complain = (property: string, message: string): void =>
      void issues.push({ entity: name, property, message: `In row ${position + 1}: ${message}` });
    const issueCount = issues.length;
    const cells = cellsOf(entity, data, complain);
    const stated = entity.columns.filter(({ index }) => cells[index] !== undefined);
    complete(entity, cells, now, issues.length > issueCount ? () => {} : complain);

    const entry = unique.rule ? unique.rule.entryOf(asInserted(entity, cells)) : valuesAt(cells, unique.columns);
    if (!entry || entry.includes(undefined) || (!unique.rule && entry.includes(null))) {
      if (issues.length === issueCount)
        complain(
          unique.columns[0].label,
          'It needs a value, by which to tell whether the row exists. Give one, or save the row as a new entity.',
        );
    } else if (unique.rule?.isExact !== false && taken.size === taken.add(identityOf([entry as Stored[]])).size) {
      complain(
        unique.columns[0].label,
        'An earlier row has the same value, and the engines would disagree on which wins. Keep one.',
      );
    }

    const shape = stated.map(({ index }) => index).join();
    const batch = ensure(batches, shape, (): Batch & { rows: Stored[][] } => {
      const update = stated.filter(
        (column) =>
          !kept.has(column) && (chosen?.includes(column) ?? (column.fallback?.kind !== 'now' || column.isUpdatedAt)),
      );
      if (update.length > 0)
        update.push(...entity.columns.filter((column) => column.isUpdatedAt && !update.includes(column)));
      const set = entity.columns.filter(({ index }) => cells[index] !== undefined);
      return {
        kind: 'insert',
        table,
        set,
        match: [],
        returning,
        skipExisting: false,
        onConflict: { target, update, agreeing: update.filter((column) => guarded.includes(column)) },
        rows: [],
        lock: [],
      };
    });
    batch.rows.push(batch.set.map(({ index, none }) => cells[index] ?? none ?? null));
  }
  if (issues.length > 0) throw new ValidationError(issues);
  // Assigned keys come first, so that a generated one cannot take their place.
  const isAssigned = ({ set }: Batch): number => Number(set.includes(table.key[0]));
  return {
    entity,
    on: unique.columns[0].label,
    batches: [...batches.values()].sort((a, b) => isAssigned(b) - isAssigned(a)),
  };
}

/** A column that the row leaves out, and that has no default, will be null. */
function asInserted({ table }: EntityModel, cells: readonly (Stored | undefined)[]): (Stored | undefined)[] {
  return table.columns.map(({ index, fallback, isReadOnly }) =>
    fallback || isReadOnly ? cells[index] : (cells[index] ?? null),
  );
}
