import type { Instance } from '../instances/entity-state.js';
import type { ForeignKeyModel, RelationModel } from '../metadata/model.js';
import { ensure } from './ensure.js';
import type { LinkRequest, Tracker } from './tracker.js';

/** Tells whether some request names a pair, from either side. */
export class RequestedPairs {
  readonly #pairs = new Map<ForeignKeyModel, Map<Instance, Set<Instance>>>();
  /** How many requests it has been given. */
  count = 0;

  constructor(requests: Iterable<LinkRequest> = []) {
    for (const request of requests) this.add(request);
  }

  add({ relation, owner, member }: LinkRequest): void {
    this.count++;
    this.#put(relation.foreignKey, owner, member);
    if (relation.onwardKey) this.#put(relation.onwardKey, member, owner);
  }

  has({ foreignKey }: RelationModel, owner: Instance, member: Instance): boolean {
    return !!this.#pairs.get(foreignKey)?.get(owner)?.has(member);
  }

  #put(foreignKey: ForeignKeyModel, owner: Instance, member: Instance): void {
    const owners = ensure(this.#pairs, foreignKey, () => new Map());
    ensure(owners, owner, () => new Set()).add(member);
  }
}

const indexes = new WeakMap<readonly LinkRequest[], RequestedPairs>();

/** Those of the pending requests. Their list only grows or is replaced, so each is indexed once. */
export function pendingPairs({ links }: Tracker): RequestedPairs {
  const pairs = indexes.get(links) ?? new RequestedPairs();
  indexes.set(links, pairs);
  while (pairs.count < links.length) pairs.add(links[pairs.count]);
  return pairs;
}
