import type { EntityState } from '../mapper/entity-state.js';
import type { EntityModel } from '../metadata/model.js';
import type { IncludeTree } from '../query/include.js';
import type { Stored } from '../types/column-type.js';
import { type Identity, identityOf } from '../types/identity.js';
import { ensure } from '../unit-of-work/ensure.js';
import { fillReferences, type IncludeRequest, loadIncludes } from './load-relations.js';
import type { RowLoader } from './row-loader.js';

export interface GetRequest {
  readonly entity: EntityModel;
  readonly key: Stored[];
  readonly include: IncludeTree;
  found: EntityState | undefined;
}

/** The `get` and `load` calls that were made together, and that share their statements. */
export class LoadBatch {
  readonly gets: GetRequest[] = [];
  readonly loads: IncludeRequest[] = [];

  async run(loader: RowLoader): Promise<void> {
    const wanted = new Map<EntityModel, GetRequest[]>();
    for (const request of this.gets) {
      request.found = findLoaded(loader, request);
      if (!request.found) ensure(wanted, request.entity, () => []).push(request);
    }
    for (const [entity, requests] of wanted) await fetch(loader, entity, requests);

    const includes = [...this.loads];
    for (const { found, include } of this.gets)
      if (found && include.size > 0) includes.push({ states: [found], include });
    if (this.loads.length > 0)
      await fillReferences(
        loader,
        this.loads.flatMap(({ states }) => states),
      );
    if (includes.length > 0) await loadIncludes(loader, includes);
  }
}

export function findLoaded({ tracker }: RowLoader, { entity, key }: GetRequest): EntityState | undefined {
  const state = tracker.find(entity.table, identityOf(key));
  return state?.status === 'reference' ? undefined : state;
}

async function fetch(loader: RowLoader, entity: EntityModel, requests: readonly GetRequest[]): Promise<void> {
  if (requests.length === 1) {
    [requests[0].found] = await loader.loadByKeys(entity, [requests[0].key]);
    return;
  }
  const keys = new Map<Identity, Stored[]>(requests.map(({ key }) => [identityOf(key), key]));
  const unclaimed = new Set(await loader.loadByKeys(entity, [...keys.values()]));
  for (const request of requests) {
    request.found = findLoaded(loader, request);
    if (request.found) unclaimed.delete(request.found);
  }
  // A key column that ignores case can answer with a spelling that nobody asked for.
  if (unclaimed.size > 0) for (const request of requests) if (!request.found) await fetch(loader, entity, [request]);
}
