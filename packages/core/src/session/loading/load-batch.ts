import { DataError, NotFoundError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel } from '../../metadata/model.js';
import type { IncludeTree } from '../../query/include.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { type IncludeRequest, loadIncludes } from './load-relations.js';
import { fillReferences } from './references.js';
import type { RowLoader } from './row-loader.js';

export interface GetRequest {
  readonly entity: EntityModel;
  readonly key: Stored[];
  readonly include: IncludeTree;
  found: EntityState | undefined;
}

/** One call of `get` or `load`. */
export interface LoadCall {
  readonly get?: GetRequest;
  readonly loads?: readonly IncludeRequest[];
  /** Set where this call failed, and the others of its batch may not have. */
  error?: Error;
}

/** The `get` and `load` calls that were made together, and that share their statements. */
export class LoadBatch {
  readonly calls: LoadCall[] = [];

  run(loader: RowLoader): Promise<void> | undefined {
    const [{ get }] = this.calls;
    if (this.calls.length > 1 || !get || get.include.size > 0) return this.#runAll(loader);
    get.found = findLoaded(loader, get);
    return get.found ? undefined : fetchOne(loader, get);
  }

  async #runAll(loader: RowLoader): Promise<void> {
    try {
      await runTogether(loader, this.calls);
    } catch (error) {
      if (this.calls.length === 1 || !isAboutOneRow(error)) throw error;
      for (const call of this.calls) {
        await runTogether(loader, [call]).catch((own: unknown) => {
          if (!isAboutOneRow(own)) throw own;
          call.error = own;
        });
      }
    }
  }
}

function isAboutOneRow(error: unknown): error is Error {
  return error instanceof NotFoundError || error instanceof DataError;
}

async function runTogether(loader: RowLoader, calls: readonly LoadCall[]): Promise<void> {
  const wanted = new Map<EntityModel, GetRequest[]>();
  const includes: IncludeRequest[] = [];
  for (const { get, loads } of calls) {
    if (loads) includes.push(...loads);
    if (!get) continue;
    get.found = findLoaded(loader, get);
    if (!get.found) ensure(wanted, get.entity, () => []).push(get);
  }
  for (const [entity, requests] of wanted) await fetch(loader, entity, requests);

  if (includes.length > 0)
    await fillReferences(
      loader,
      includes.flatMap(({ states }) => states),
    );
  for (const { get } of calls)
    if (get?.found && get.include.size > 0) includes.push({ states: [get.found], include: get.include });
  if (includes.length > 0) await loadIncludes(loader, includes);
}

export function findLoaded({ tracker, visibility }: RowLoader, { entity, key }: GetRequest): EntityState | undefined {
  const state = tracker.find(entity.table, identityOf(key));
  if (!state || state.status === 'reference') return undefined;
  if (entity.table.isPlain) return state;
  // A saved entity has no row yet for the database to judge.
  return isA(state.model, entity) && (state.status === 'new' || visibility.isSureToSee(state)) ? state : undefined;
}

function fetchOne(loader: RowLoader, request: GetRequest): Promise<void> {
  const { entity, key } = request;
  return loader.selectByKeys(entity, [key], entity.table.lookups[0], loader.visibility).then((rows) => {
    request.found = loader.track(entity, rows)[0];
  });
}

async function fetch(loader: RowLoader, entity: EntityModel, requests: readonly GetRequest[]): Promise<void> {
  if (requests.length === 1) return fetchOne(loader, requests[0]);
  const keys = new Map<Identity, Stored[]>(requests.map(({ key }) => [identityOf(key), key]));
  const seen = new Set(await loader.loadByKeys(entity, [...keys.values()]));
  const unclaimed = new Set(seen);
  for (const request of requests) {
    const tracked = loader.tracker.find(entity.table, identityOf(request.key));
    request.found = tracked && seen.has(tracked) ? tracked : findLoaded(loader, request);
    if (request.found) unclaimed.delete(request.found);
  }
  // A key column that ignores case can answer with a spelling that nobody asked for.
  if (unclaimed.size > 0) for (const request of requests) if (!request.found) await fetchOne(loader, request);
}
