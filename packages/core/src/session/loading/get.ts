import { NotFoundError } from '../../errors/errors.js';
import { rejecting } from '../../errors/rejecting.js';
import type { EntityClass } from '../../metadata/declarations.js';
import { describeKey } from '../../metadata/row-keys.js';
import { encodeKey, type Key } from '../../query/entity-key.js';
import { entityModel } from '../../query/entity-model.js';
import { NOTHING_INCLUDED, resolveIncludes } from '../../query/include.js';
import { checkOptions } from '../../query/terms/options.js';
import type { SessionCore } from '../session-core.js';
import { findLoaded, type GetRequest, type LoadCall } from './load-batch.js';

/** The entity with a key: from the identity map, or else from the next batch of loads. */
export function get(
  core: SessionCore,
  entityClass: EntityClass,
  key: Key,
  options: { readonly include?: object } | undefined,
  whenAbsent: (request: GetRequest) => null,
): Promise<object | null> {
  return rejecting(() => {
    core.admit();
    const entity = entityModel(core.model, entityClass);
    if (options) checkOptions(options, ['include']);
    const include = options?.include ? resolveIncludes(entity, [options.include]) : NOTHING_INCLUDED;
    const request: GetRequest = { entity, key: encodeKey(entity, key), include, found: undefined };
    if (core.queue.isIdle && include.size === 0) request.found = findLoaded(core.loader, request);
    // With autoFlush, a removed entity is deleted first.
    if (request.found && !core.tracker.removed.has(request.found)) return Promise.resolve(request.found.entity);

    const call: LoadCall = { get: request };
    return core.gather(call).then(() => {
      if (call.error) throw call.error;
      return request.found?.entity ?? whenAbsent(request);
    });
  });
}

export function giveNull(): null {
  return null;
}

export function throwNotFound({ entity: { table, name }, key }: GetRequest): never {
  const row = describeKey({ ...table.lookups[0], table: { ...table, label: name } }, key);
  throw new NotFoundError(`${row} does not exist. Use get() where it may not.`);
}
