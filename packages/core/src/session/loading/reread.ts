import type { EntityState } from '../../instances/entity-state.js';
import { keyOf } from '../../instances/entity-state.js';
import { holdsValueOf, resetField } from '../../instances/fields.js';
import { entityOfRow } from '../../metadata/hierarchy.js';
import type { EntityModel, FieldModel } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import { Visibility } from '../../query/visibility.js';
import { RelationSync } from '../../unit-of-work/accept/relation-sync.js';
import { relationsDiffer } from '../../unit-of-work/detect/compare-relations.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { discardEdits } from '../../unit-of-work/undo/undo-work.js';
import { callAfterLoad } from './after-load.js';
import { loadColumns } from './load-columns.js';
import type { RowLoader } from './row-loader.js';

/** Asks for pending edits to be kept. `versionStep` is how far the session's own statement has raised the version. */
export interface KeepingEdits {
  readonly versionStep: number;
}

/**
 * Gives tracked entities the rows that were just read for them. Their edits are discarded, unless
 * `keeping` is given.
 */
export class Rereading {
  readonly #loader: RowLoader;
  readonly #keeping: KeepingEdits | undefined;
  readonly #sync: RelationSync;

  constructor(loader: RowLoader, keeping?: KeepingEdits) {
    this.#loader = loader;
    this.#keeping = keeping;
    this.#sync = new RelationSync(loader.tracker, loader.transaction.journal);
  }

  adopt(state: EntityState, row: StoredRow): void {
    const { transaction } = this.#loader;
    const former = state.row;
    transaction.journal?.note(state);
    transaction.journal?.loadedRows.push(state);
    if (this.#keeping) this.#merge(state, row, this.#keeping);
    for (const journal of transaction.journals) journal.noteReread(state, row);
    state.row = row;
    if (!this.#keeping) discardEdits(state);
    this.#loader.tracker.index(state);
    if (state.model.table.filters.length > 0) state.doubt = 'unchecked';
    this.#sync.followRow(state, former);
    callAfterLoad([state], undefined);
  }

  /** `gone` are entities whose rows no longer exist. They leave the session and its relations. */
  finish(gone: readonly EntityState[] = []): void {
    const { tracker, transaction } = this.#loader;
    this.#sync.apply();
    for (const state of gone) {
      // The open transaction may be what deleted it, so a rollback looks for it again.
      if (transaction.open) transaction.journal?.noteRemoval(state, false);
      transaction.journal?.loadedRows.push(state);
      tracker.drop(state);
    }
    this.#sync.forget(gone);
  }

  #merge(state: EntityState, row: StoredRow, { versionStep }: KeepingEdits): void {
    const { entity, model, row: former } = state;
    const untouched = [...model.fields.values()].filter((field) => holdsValueOf(entity, field, former));
    const { removed, touched } = this.#loader.tracker;
    const isPending =
      untouched.length < model.fields.size || relationsDiffer(state) || removed.has(state) || touched?.has(state);
    const version = model.table.version?.index;
    // An edit that rests on what someone else has since changed keeps its old version, and so still fails at the flush.
    if (isPending && version !== undefined && row[version] !== (former[version] as number) + versionStep)
      row[version] = former[version];
    for (const field of untouched) resetField(entity, field, row);
  }
}

/** Reads entities again. Returns those whose rows are gone, which are no longer tracked. */
export async function rereadRows(
  loader: RowLoader,
  states: readonly EntityState[],
  keeping?: KeepingEdits,
): Promise<EntityState[]> {
  const byEntity = new Map<EntityModel, Set<EntityState>>();
  for (const state of states) ensure(byEntity, state.model, () => new Set()).add(state);

  let gone: EntityState[] = [];
  for (const [entity, unseen] of byEntity) {
    const mapper = loader.runtime.mappers.for(entity);
    const { table } = entity;
    const rows = (await loader.selectByKeys(entity, [...unseen].map(keyOf), table.lookups[0], Visibility.ALL)).map(
      (raw) => mapper.read(raw),
    );
    const lazy = lazyColumnsOf(entity, unseen);
    const rereading = new Rereading(loader, keeping);
    for (const row of rows) {
      const state = loader.tracker.rowsOf(entity.table).get(mapper.key(row));
      if (state && entityOfRow(table, row) === entity && unseen.delete(state)) rereading.adopt(state, row);
    }
    rereading.finish([...unseen]);
    for (const holders of lazy.values()) for (const state of unseen) holders.delete(state);
    await loadColumns(loader, table, lazy);
    gone = gone.concat([...unseen]);
  }
  return gone;
}

/** For each lazy column, the entities that have it loaded. A row that is read again comes without it. */
function lazyColumnsOf({ fields }: EntityModel, states: ReadonlySet<EntityState>): Map<FieldModel, Set<EntityState>> {
  const lazy = [...fields.values()].filter(({ isLazy }) => isLazy);
  return new Map(
    lazy.map((field) => [field, new Set([...states].filter(({ row }) => row[field.index] !== undefined))]),
  );
}
