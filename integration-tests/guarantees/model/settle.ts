import { type Blueprint, owns } from './blueprint.js';
import { childrenOf, endsOf, type Item, itemOf, type Marks, type World } from './world.js';

export interface Pending {
  /** As the last flush left it. */
  readonly flushed: World;
  /** With the edits made since. */
  readonly draft: World;
  readonly marks: Marks;
  /** What the database holds. It lags behind `flushed` after a transaction is lost. */
  readonly stored: World;
}

let lastStamp = 0;

/** What the manual says that a flush makes of the pending work, whether or not the result is valid. */
export function settle(blueprint: Blueprint, { flushed, draft, marks, stored }: Pending): World {
  const world = structuredClone(draft);
  const references = [...blueprint.references.entries()];
  const doomed = new Set<Item>();
  const hidden = new Map<Item, number>();
  const remove = (item: Item, isHard: boolean, stamp: number) => {
    if (isHard || !blueprint.tables[item.table].isSoft || !stored.items.has(item.tag)) doomed.add(item);
    else if (item.deleted === null && !hidden.has(item)) hidden.set(item, stamp);
  };
  const softlyOwned = (parent: Item) =>
    references.flatMap(([i, one]) =>
      owns(one) && blueprint.tables[one.from].isSoft ? childrenOf(world, parent.tag, i) : [],
    );

  const restored = new Set([...marks.restored].map((tag) => itemOf(world, tag)));
  for (const item of restored)
    for (const child of softlyOwned(item))
      if (child.deleted === item.deleted && !marks.removed.has(child.tag)) restored.add(child);
  for (const item of restored) item.deleted = null;

  const [stamp, orphanStamp] = [++lastStamp, ++lastStamp];
  for (const [tag, how] of marks.removed) remove(itemOf(world, tag), how === 'hard', stamp);
  for (const item of world.items.values()) {
    for (const [i, { inverse }] of references) {
      const former = flushed.items.get(item.tag)?.parents[i];
      if (inverse !== 'orphanRemoval' || !former || item.parents[i] !== null) continue;
      remove(item, false, orphanStamp);
      if (!doomed.has(item)) item.parents[i] = former;
    }
  }

  for (const [item, time] of hidden) for (const child of softlyOwned(item)) remove(child, false, time);
  for (const [item, time] of hidden) item.deleted = time;

  for (const { tag } of doomed) {
    for (const [i, one] of references) {
      for (const child of childrenOf(world, tag, i)) {
        if (owns(one) || one.onDelete === 'cascade') doomed.add(child);
        else if (one.onDelete === 'set null') child.parents[i] = null;
      }
    }
    for (const [reached, holder] of marks.reached) if (holder === tag) doomed.add(itemOf(world, reached));
  }
  for (const { tag } of doomed) world.items.delete(tag);
  for (const pair of world.pairs) {
    const { owner, member } = endsOf(pair);
    if (!world.items.has(owner) || !world.items.has(member)) world.pairs.delete(pair);
  }
  return world;
}

/**
 * Points the children of a removed row to the new row that has its key, and says whether there were any. The database
 * cannot tell the two apart, so it may let that pass or not.
 */
export function passToHeirs(world: World, earlier: readonly World[]): boolean {
  let hasPassed = false;
  for (const { parents } of world.items.values()) {
    for (const [i, tag] of Object.entries(parents)) {
      const gone = tag && !world.items.has(tag) && earlier.map(({ items }) => items.get(tag)).find(Boolean);
      if (!gone || gone.key === undefined) continue;
      const heir = [...world.items.values()].find(({ table, key }) => table === gone.table && key === gone.key);
      if (heir) parents[+i] = heir.tag;
      hasPassed ||= !!heir;
    }
  }
  return hasPassed;
}

export interface Flaw {
  readonly item: Item;
  readonly rule: 'amount' | 'slot' | 'key' | 'required' | 'dangling' | 'one-to-one';
  readonly reference?: number;
  /** The database lets it pass until COMMIT. */
  readonly mayWait: boolean;
}

/** The constraints that a world breaks. */
export function flawsOf({ tables, references }: Blueprint, { items }: World): Flaw[] {
  const flaws: Flaw[] = [];
  const seen = new Set<string>();
  const isTaken = (...value: unknown[]) => seen.size === seen.add(value.join()).size;
  for (const item of items.values()) {
    const { table, amount, slot, key, parents } = item;
    const note = (rule: Flaw['rule'], reference?: number, mayWait = false) =>
      flaws.push({ item, rule, reference, mayWait });
    if (amount < 0) note('amount');
    if (key !== undefined && isTaken('key', table, key)) note('key');
    if (tables[table].slot !== 'free' && slot !== null && isTaken('slot', table, slot))
      note('slot', undefined, tables[table].slot === 'deferrable');
    for (const [i, { from, nullable, isUnique, deferrable }] of references.entries()) {
      const parent = parents[i];
      if (from !== table) continue;
      if (!parent && !nullable) note('required', i);
      else if (parent && !items.has(parent)) note('dangling', i, deferrable);
      else if (parent && isUnique && isTaken('parent', i, parent)) note('one-to-one', i);
    }
  }
  return flaws;
}
