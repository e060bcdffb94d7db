import type { Batch } from '../driver/driver.js';
import type { ValidationIssue } from '../errors/errors.js';
import { QueryError, ValidationError } from '../errors/errors.js';
import { isPlainObject, messageOf, sortOf } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import type { ColumnModel, EmbeddedModel, EntityModel, Model, UniqueModel } from '../metadata/model.js';
import { columnsOfPart, labelOf, relationNamed, valueNamed } from '../metadata/model.js';
import { valuesAt } from '../metadata/row-keys.js';
import { timeFor } from '../metadata/times.js';
import { pairsOf } from '../query/build/assignments.js';
import { building } from '../query/build/build-context.js';
import { indexDefinition, indexTerms } from '../query/ddl-expressions.js';
import { unknownProperty } from '../query/rows/row.js';
import type { PropertyName } from '../query/rows/row-types.js';
import { passes } from '../query/rows/table-source.js';
import { checkOptions } from '../query/terms/options.js';
import type { Visibility } from '../query/visibility.js';
import { quoteAll } from '../sql/identifiers.js';
import { columnsReadBy } from '../sql/inspect.js';
import type { Stored } from '../types/column-type.js';
import { BadValue } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';
import { identityOf } from '../types/identity.js';
import { isSameCell } from '../unit-of-work/detect/settle-cells.js';
import { ensure } from '../unit-of-work/ensure.js';
import type { RowLoader } from './row-loader.js';

/** Some properties of an entity. A to-one relation takes an entity or a reference. */
export type UpsertRow<T> = { readonly [K in PropertyName<T>]?: T[K] };

export interface UpsertOptions<T> {
  /** The properties of the key or the unique rule that tells whether a row exists. The key, unless given. */
  readonly on?: PropertyName<T> | readonly PropertyName<T>[];
  /** The properties to set in a row that exists. Unless given, all that the row gives. With `[]` it is left alone. */
  readonly update?: readonly PropertyName<T>[];
}

export interface UpsertPlan {
  readonly entity: EntityModel;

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
  // What a guard reads stays as it is, so that the check which follows can tell another tenant's row.
  // Under a rule a row can match with another spelling, which an update should store.
  const kept = new Set([
    ...table.key,
    ...(rule ? [] : unique.columns),
    table.discriminator,
    ...guardedColumns(runtime.model, entity, visibility),
  ]);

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

    const entry = unique.rule ? unique.rule.entryOf(cells) : valuesAt(cells, unique.columns);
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
        onConflict: { target, update },
        rows: [],
        lock: [],
      };
    });
    batch.rows.push(batch.set.map(({ index, none }) => cells[index] ?? none ?? null));
  }
  if (issues.length > 0) throw new ValidationError(issues);
  // Assigned keys come first, so that a generated one cannot take their place.
  const isAssigned = ({ set }: Batch): number => Number(set.includes(table.key[0]));
  return { entity, batches: [...batches.values()].sort((a, b) => isAssigned(b) - isAssigned(a)) };
}

type Complain = (property: string, message: string) => void;

function cellsOf(entity: EntityModel, data: unknown, complain: Complain): (Stored | undefined)[] {
  if (!isPlainObject(data)) {
    throw new QueryError(
      `upsert takes plain objects, but got ${sortOf(data)}. An instance's initialisers would overwrite stored values; save it, or spread the properties that you mean.`,
    );
  }
  const cells = new Array<Stored | undefined>(entity.table.columns.length).fill(undefined);
  for (const [property, given] of Object.entries(data)) {
    try {
      for (const [column, node] of given === undefined ? [] : pairsOf(entity, property, given)) {
        if (node.kind !== 'value')
          throw new QueryError(`upsert takes values, and ${labelOf(column)} got an expression. Use update for that.`);
        const isFixed = column === entity.table.discriminator && node.value !== entity.discriminatorValue;
        if (column.isReadOnly || isFixed || column === entity.table.version || column === entity.table.deletedAt)
          throw new QueryError(
            `upsert cannot set ${labelOf(column)}, which Tenon or the database keeps. Leave it out.`,
          );
        const earlier = cells[column.index];
        if (earlier !== undefined && !isSameCell(column, node.value, earlier))
          throw new BadValue(`Another property gives the column "${column.name}" another value. Make them agree.`);
        cells[column.index] = node.value;
      }
    } catch (error) {
      if (error instanceof QueryError) throw error;
      complain(property, messageOf(error));
    }
  }
  return cells;
}

/** Adds what an insert needs. A cell that stays undefined is left to the database. */
function complete(entity: EntityModel, cells: (Stored | undefined)[], now: number, complain: Complain): void {
  for (const column of entity.columns) {
    const { index, fallback, type, nullable, holder } = column;
    if (cells[index] !== undefined || column.isReadOnly) continue;
    if (column === entity.table.discriminator) cells[index] = entity.discriminatorValue;
    else if (holder && isOptional(holder)) cells[index] = null;
    else if (fallback?.kind === 'constant') cells[index] = fallback.value;
    else if (fallback?.kind === 'now') cells[index] = timeFor(column, now);
    else if (fallback?.kind === 'computed') {
      const value = fallback.compute();
      try {
        cells[index] = value === null ? null : type.encode(value);
        if (value !== null) type.fit(cells[index]);
      } catch (error) {
        complain(column.label, messageOf(error));
      }
    } else if (!fallback && !nullable)
      complain(column.label, 'It has no value, which the row needs in case it is new. Give it one.');
  }
}

function isOptional({ nullable, holder }: EmbeddedModel): boolean {
  return nullable || (holder !== undefined && isOptional(holder));
}

function uniqueOn(entity: EntityModel, on: UpsertOptions<Instance>['on']): UniqueModel {
  const { table, name } = entity;
  const wanted = on === undefined ? table.key : columnsNamed(entity, [on].flat());
  const isOn = (columns: readonly ColumnModel[]): boolean =>
    columns.length === wanted.length && wanted.every((column) => columns.includes(column));
  const candidates = table.uniques.filter((unique) => isOn(termColumns(unique)));
  const found =
    candidates.find(({ deferrable, rule }) => !deferrable && !rule) ?? candidates.find(({ deferrable }) => !deferrable);
  if (found) return found;
  const known = table.uniques
    .filter(({ deferrable }) => !deferrable)
    .map((unique) => [...new Set(termColumns(unique).map(({ label }) => label))].join(' + '));
  throw new QueryError(
    `{ on } names the properties of the key of ${name}, or of a unique rule that is not deferrable. Use one of: ${known.join(', ')}.`,
  );
}

function termColumns({ columns, rule }: UniqueModel): readonly ColumnModel[] {
  if (!rule) return columns;
  return [...new Set(indexTerms(rule).terms.flatMap(({ node }) => columnsReadBy(node).map(({ column }) => column)))];
}

function columnsNamed(entity: EntityModel, properties: readonly string[]): ColumnModel[] {
  if (!Array.isArray(properties))
    throw new QueryError(`{ update } is an array of properties, but got ${sortOf(properties)}.`);
  const columns = properties.flatMap((property) => {
    const relation = relationNamed(entity, property);
    const part = relation?.keyHolder === 'self' ? relation : valueNamed(entity, String(property));
    if (!part) throw unknownProperty(entity, String(property));
    return columnsOfPart(part);
  });
  return [...new Set(columns)];
}

function guardedColumns(model: Model, entity: EntityModel, visibility: Visibility): ColumnModel[] {
  const source = { table: entity.table };
  return building(model, visibility, () =>
    visibility
      .guardsOf(entity)
      .flatMap((guard) => columnsReadBy(passes(entity, source, guard, visibility)).map(({ column }) => column)),
  );
}
