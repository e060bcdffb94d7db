import type { Orm } from 'tenon-orm';
import { internalsOf } from 'tenon-orm/internal';
import type { Catalogue, Engine } from '../engine.js';
import { engineOf } from '../engines.js';
import { schemasNamedBy } from '../introspect.js';
import { describeEntities } from '../model/describe-entities.js';
import type { MappedSchema } from '../model/mapped.js';
import { byName, quoteName } from '../model/names.js';
import { rolledBack, type Send } from '../send.js';
import { Meanings } from './meanings.js';
import { checkViews, reconcile } from './reconcile.js';
import { checkTypeNames } from './reconcile-types.js';
import { checkRenames, likelyRenames, type Rename, type Renaming, renameStatements, unknownRename } from './renames.js';
import { lockNote, type Step } from './step.js';

export interface Plan {
  readonly up: readonly Step[];
  readonly down: readonly Step[];
  /** What is added beside something similar that is dropped or left behind. */
  readonly likelyRenames: readonly Rename[];
}

/**
 * The statements that would bring the database in line with the entities, and none if they agree. It takes nothing for a
 * rename, so some may drop data: `generateMigration` asks first.
 */
export async function diffSchema(orm: Orm): Promise<string[]> {
  return (await planMigration(orm, [])).up.map(({ sql }) => sql);
}

/** Renames are made in a transaction that is rolled back, since the engine knows best what else they change. */
export function planMigration(orm: Orm, renames: readonly Rename[]): Promise<Plan> {
  const { model, database } = internalsOf(orm);
  const { dialect } = database;
  const engine = engineOf(dialect);
  return rolledBack(database, renames.length > 0 ? {} : engine.readingMode, async (send) => {
    const read = async (): Promise<Sides> => {
      const found = await engine.introspect(send, schemasNamedBy(model));
      const wanted = describeEntities(model.tables, dialect, found.spelling);
      const mapped = byName(wanted.views);
      const views = found.views.map((view) => ({ ...view, isMapped: mapped.has(quoteName(view)) }));
      return { found: { ...found, views }, wanted };
    };
    const { found, wanted, up, down } = await rename(renames, read, send, engine);
    checkTypeNames(found, model.tables);

    const judging = { engine, dialect, meanings: new Meanings(engine) };
    let target = reconcile(found, wanted, judging);
    while (await judging.meanings.learn(send)) target = reconcile(found, wanted, judging);
    checkViews(target, wanted);
    return {
      up: [...up, ...engine.alter(found, target)],
      down: [...engine.alter(target, found), ...down],
      likelyRenames: likelyRenames(found, wanted),
    };
  });
}

interface Sides {
  readonly found: Catalogue;
  readonly wanted: MappedSchema;
}

/** A column is named by its table's new name, so the renames are tried in any order. */
async function rename(
  renames: readonly Rename[],
  read: () => Promise<Sides>,
  send: Send,
  engine: Engine,
): Promise<Sides & { up: Step[]; down: Step[] }> {
  checkRenames(renames);
  const step = ({ sql, table }: Renaming): Step => ({
    sql,
    notes: engine.name === 'postgres' ? [lockNote(table)] : [],
  });
  const [up, down]: Step[][] = [[], []];
  const pending = [...renames];
  for (;;) {
    const { found, wanted } = await read();
    if (pending.length === 0) return { found, wanted, up, down };
    const all = pending.map((one) => renameStatements(one, found, wanted));
    const position = all.findIndex(Boolean);
    const statements = all[position];
    if (!statements) throw unknownRename(pending[0], found, wanted);
    pending.splice(position, 1);
    await send(statements.up.sql);
    up.push(step(statements.up));
    down.unshift(step(statements.down));
  }
}
