import {
  CheckViolationError,
  type ConstraintError,
  DataError,
  ForeignKeyViolationError,
  NotNullViolationError,
  UniqueViolationError,
} from '../errors/errors.js';
import { foldName } from '../metadata/fold-name.js';
import { type ColumnModel, checkNameOf, type Model, type TableModel } from '../metadata/model.js';
import type { Kind } from '../types/column-type.js';
import { statementChannel } from './channels.js';
import type { StatementReport } from './reports.js';

/** What an engine told of a violated constraint. */
export interface ViolationReport {
  /** Picks the class of the error. */
  readonly kind: 'unique' | 'foreign key' | 'not null' | 'check';
  /** Unquoted. Without it, the entity is found only by the name of a check. */
  readonly table?: string;
  /** That of the table, on an engine that has schemas. */
  readonly schema?: string;
  /** Its name, by which the properties are found where the mapping has one of that name. */
  readonly constraint?: string;
  /** Their unquoted names, for a constraint that is not known by its name. */
  readonly columns?: readonly string[];
  /** The client library's error. Take bound values out of it unless `showsValues`. */
  readonly cause: Error;
}

const VIOLATIONS = {
  unique: [UniqueViolationError, 'Another row already has this value. Change it, or remove that row.'],
  'foreign key': [
    ForeignKeyViolationError,
    'A row refers to one that does not exist, or a removed row is still referred to. Point those rows elsewhere or remove them, or give the relation cascadeRemove or onDelete.',
  ],
  'not null': [
    NotNullViolationError,
    'The database needs a value here. Give one, and make the mapping agree with the table.',
  ],
  check: [CheckViolationError, 'The row breaks a check. Change its values.'],
} as const;

const KEY_TAKEN = 'Another row already has this key. save only inserts: to change that row, load it or use merge.';

/** What core offers a driver. */
export class DriverHost {
  /** Whether bound values may appear in logs and errors. */
  readonly showsValues: boolean;
  readonly #name: string;
  readonly #model: Model;
  readonly #listener: ((event: StatementReport) => void) | undefined;

  /** @internal */
  constructor(
    name: string,
    model: Model,
    listener: ((event: StatementReport) => void) | undefined,
    showsValues: boolean,
  ) {
    this.#name = name;
    this.#model = model;
    this.#listener = listener;
    this.showsValues = showsValues;
  }

  /** Whether any mapped column holds values of this kind, alone or in an array. */
  mapsKind(kind: Kind): boolean {
    return this.#model.tables.some(({ columns }) => columns.some(({ type }) => (type.element ?? type).kind === kind));
  }

  /** The start time to pass to `report`. The clock is read only if someone listens. */
  now(): number {
    return this.#listener || statementChannel.hasSubscribers ? performance.now() : 0;
  }

  /** Tells listeners of a statement that has ended, with its error if it failed. It never throws. */
  report(sql: string, parameters: readonly unknown[], startedAt: number, error?: unknown): void {
    // A statement that began before anyone listened has no time to report.
    if (startedAt === 0) return;
    const event: StatementReport = {
      database: this.#name,
      sql,
      durationMs: performance.now() - startedAt,
      ...(this.showsValues && { parameters }),
      ...(error !== undefined && { error }),
    };
    statementChannel.publish(event);
    try {
      const result: unknown = this.#listener?.(event);
      if (result instanceof Promise) result.catch(warnOfListener);
    } catch (failure) {
      warnOfListener(failure);
    }
  }

  /** Makes the error for a violated constraint, in terms of entities and properties. */
  violation(report: ViolationReport): ConstraintError {
    const table = this.#findTable(report);
    const columns = table ? columnsAtFault(table, report) : [];
    const properties = [...new Set(columns.map(({ label }) => label))];
    const fields =
      properties.length > 1 ? ` (${properties.join(', ')})` : properties.map((property) => `.${property}`).join('');
    const subject = table ? `${table.label}${fields}: ` : report.table ? `Table "${report.table}": ` : '';
    const [Violation, usual] = VIOLATIONS[report.kind];
    const advice = report.kind === 'unique' && table?.entity && isKeyOf(table, columns) ? KEY_TAKEN : usual;
    const message = `${subject}${advice}${report.constraint ? ` The constraint is "${report.constraint}".` : ''}`;
    return new Violation(
      message,
      { entity: table?.label, properties, constraint: report.constraint },
      { cause: report.cause },
    );
  }

  /** Makes the error for a write by key that met several rows. */
  ambiguousKey({ label, name }: TableModel): DataError {
    return new DataError(
      `Several rows of "${name}" have one key of ${label}, so a write would change them all. Map a key that is unique.`,
    );
  }

  #findTable({ table, schema, constraint }: ViolationReport): TableModel | undefined {
    const { tables } = this.#model;
    if (table === undefined) {
      const found = tables.filter(
        (candidate) =>
          candidate.checks.some(({ name }) => name === constraint) || checkedByDomain(candidate, constraint).length > 0,
      );
      return found.length === 1 ? found[0] : undefined;
    }
    const named = tables.filter((one) => foldName(one, one.name) === foldName(one, table));
    return (
      named.find((candidate) => candidate.schema === schema) ??
      named.find((candidate) => candidate.schema === undefined)
    );
  }
}

/** The statement has run. Throwing now could report a stored commit as failed, and a rejection would end the process. */
function warnOfListener(failure: unknown): void {
  process.emitWarning(`onStatement threw: ${failure}`, 'TenonWarning');
}

function isKeyOf({ key }: TableModel, columns: readonly ColumnModel[]): boolean {
  return columns.length > 0 && columns.length === key.length && key.every((column) => columns.includes(column));
}

function checkedByDomain(table: TableModel, constraint: string | undefined): ColumnModel[] {
  return table.columns.filter(
    (column) =>
      column.table === table && column.namedType?.kind === 'domain' && checkNameOf(column.namedType) === constraint,
  );
}

function columnsAtFault(table: TableModel, { constraint, columns = [] }: ViolationReport): readonly ColumnModel[] {
  const checked = checkedByDomain(table, constraint);
  // No engine tells which of several columns it was.
  if (checked.length === 1) return checked;
  const declared = [table, table.partOf ?? table]
    .flatMap(({ uniques, foreignKeys }) => [...uniques, ...foreignKeys])
    .find(({ name }) => name === constraint);
  return (
    declared?.columns ??
    columns.flatMap((told) =>
      table.columns.filter(
        (column) => column.table === table && foldName(table, column.name) === foldName(table, told),
      ),
    )
  );
}
