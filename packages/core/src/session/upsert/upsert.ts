import { DatabaseError, ValidationError } from '../../errors/errors.js';
import { readColumns } from '../../mapper/read-column.js';
import { entityOfRow, isA } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel, TableModel } from '../../metadata/model.js';
import { describeRow, identityAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { outdateAfterWrite } from '../../unit-of-work/accept/outdate-loads.js';
import type { RowChange } from '../../unit-of-work/row-change.js';
import { guardWrittenRows } from '../flushing/guard-rows.js';
import { rereadRows } from '../loading/reread.js';
import type { RowLoader } from '../loading/row-loader.js';
import type { UpsertPlan } from './plan-upsert.js';

const SAME_VALUE = 'Two rows have the same value, and the engines would disagree on which wins. Keep one.';

/** Sends the batches of an upsert as one write, and brings the tracked entities that it hit into step. */
export async function runUpsert(session: RowLoader, { entity, on, batches }: UpsertPlan): Promise<number> {
  if (batches.length === 0) return 0;
  const { table } = entity;
  const { runtime, tracker, transaction, visibility } = session;

  const hit = await transaction.atomically(async (open) => {
    const rows: RowChange[] = [];
    const pointing: RowChange[] = [];
    for (const batch of batches) {
      const results = await open.write(batch).catch((error: unknown) => {
        throw hitsOneRowTwice(error) ? refusal(entity, on, SAME_VALUE) : error;
      });
      const answers = results.filter((raw) => raw !== undefined);
      const agreeing = batch.onConflict?.agreeing ?? [];
      if (agreeing.length > 0 && answers.length < batch.rows.length) {
        const labels = [...new Set(agreeing.map(({ label }) => label))].join(' or ');
        throw refusal(
          entity,
          agreeing[0].label,
          `A row matches one that has another ${labels}, which a filter guards and upsert never changes. Give it another ${on}, or load the entity and edit it.`,
        );
      }
      for (const raw of answers) {
        const row = rowOf(batch.returning, readColumns(runtime.database.dialect, batch.returning, raw));
        rows.push(written(table, row));
      }
      // The rows as they were given say where they point, and as they came back which they are.
      if (runtime.checksWrites)
        for (const values of batch.rows) pointing.push(written(table, rowOf(batch.set, values)));
    }
    const inside = session.seeing(visibility, (statement) => open.query(statement));
    await guardWrittenRows(inside, pointing);
    await guardWrittenRows(inside, rows).catch((error: unknown) => {
      if (!(error instanceof ValidationError)) throw error;
      // The guard's own message has the key of a row that this session may not see.
      throw refusal(
        entity,
        error.issues[0].property,
        `A row, or the one that it matches, does not pass a filter in this session's context. Mend its values, or give it another ${on}.`,
      );
    });
    for (const { after } of rows) checkMatch(entity, after as Stored[]);
    const keys = rows.map(({ after }) => identityAt(after as Stored[], table.key));
    if (new Set(keys).size < keys.length) throw refusal(entity, on, SAME_VALUE);
    return keys;
  });

  const states = hit.flatMap((key) => tracker.rowsOf(table).get(key) ?? []);
  await rereadRows(
    session,
    states.filter(({ status }) => status === 'stored'),
    { versionStep: 1 },
  );
  if (hit.length > 0) outdateAfterWrite(tracker, [table]);
  return hit.length;
}

/** SQL's "cardinality violation", from an engine that writes the rows in one statement. */
function hitsOneRowTwice(error: unknown): boolean {
  const cause = error instanceof DatabaseError ? (error.cause as { code?: string; where?: string }) : undefined;
  return cause?.code === '21000' && !cause.where;
}

function refusal({ name }: EntityModel, property: string, message: string): ValidationError {
  return new ValidationError([{ entity: name, property, message }]);
}

function rowOf(columns: readonly ColumnModel[], values: readonly Stored[]): Stored[] {
  const row: Stored[] = [];
  for (const [i, { index }] of columns.entries()) row[index] = values[i];
  return row;
}

function written(table: TableModel, after: readonly Stored[]): RowChange {
  return { kind: 'insert', table, before: [], after, columns: [], match: [] };
}

/** A row that met the same unique value may be one that the session could never read back as this entity. */
function checkMatch(entity: EntityModel, row: readonly Stored[]): void {
  const { table, name } = entity;
  const { deletedAt } = table;
  const found = entityOfRow(table, row);
  if (deletedAt && row[deletedAt.index] !== null) {
    const message = `A row matches ${describeRow(table, row)}, which is deleted. Restore or hard-remove that first, or make the unique rule cover live rows only.`;
    throw refusal(entity, deletedAt.label, message);
  }
  if (found && isA(found, entity)) return;
  const message = `A row matches ${describeRow(table, row)}, which is no ${name}. Give it another unique value.`;
  throw refusal(entity, table.discriminator?.label ?? '', message);
}
