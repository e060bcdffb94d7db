import type { Blueprint } from './blueprint.js';
import { childrenOf, type Item, type World } from './world.js';

/**
 * Whether statements on one row at a time can lead from one valid world to another, writing only final values and
 * nulls. It makes every move that the constraints allow, until none is left. Nullable columns never stand in the way,
 * since they can be cleared first and filled last.
 */
export function isReachable({ tables, references }: Blueprint, from: World, to: World, defersUniques: boolean) {
  const now = structuredClone(from);
  const required = [...references.entries()].filter(([, { nullable }]) => !nullable);
  const others = ({ tag, table }: Item) => [...now.items.values()].filter((o) => o.table === table && o.tag !== tag);

  const slotIsFree = (item: Item) => {
    const { slot } = tables[item.table];
    const isChecked = slot === 'required' || (slot === 'deferrable' && !defersUniques);
    return !isChecked || !others(item).some((other) => other.slot === item.slot);
  };
  const canPoint = (item: Item, i: number) => {
    const { deferrable, isUnique, onDelete } = references[i];
    const parent = to.items.get(item.parents[i] as string) as Item;
    if (isUnique && others(item).some((other) => other.parents[i] === parent.tag)) return false;
    if (now.items.has(parent.tag) || (parent === item && tables[item.table].key !== 'generated')) return true;
    // A key that the database has yet to generate cannot be written, though an insert can hold its place.
    if (tables[parent.table].key === 'generated' && now.items.has(item.tag)) return false;
    // While another row has the parent's key, pointing to that key means pointing to that row.
    return deferrable && (keyIsFree(parent) || (onDelete === 'no action' && !isUnique));
  };
  const keyIsFree = (item: Item) => item.key === undefined || !others(item).some(({ key }) => key === item.key);

  function insert(goal: Item) {
    const own = required.filter(([, one]) => one.from === goal.table);
    if (!keyIsFree(goal) || !slotIsFree(goal) || !own.every(([i]) => canPoint(goal, i))) return false;
    return !!now.items.set(goal.tag, structuredClone(goal));
  }

  function update(item: Item, goal: Item) {
    const [i] = required.find(([j]) => item.parents[j] !== goal.parents[j] && canPoint(goal, j)) ?? [];
    if (i !== undefined) item.parents[i] = goal.parents[i];
    else if (item.slot !== goal.slot && slotIsFree(goal)) item.slot = goal.slot;
    else return false;
    return true;
  }

  function remove(item: Item) {
    const going = new Set([item]);
    const holders = (rule: string, tag: string) =>
      required.flatMap(([i, { onDelete, deferrable }]) =>
        onDelete === rule && (rule === 'cascade' || !deferrable) ? childrenOf(now, tag, i) : [],
      );
    for (const { tag } of going) for (const child of holders('cascade', tag)) going.add(child);
    for (const one of going)
      if (to.items.has(one.tag) || holders('no action', one.tag).some((child) => child !== one)) return false;
    for (const { tag } of going) now.items.delete(tag);
    return true;
  }

  const move = (tag: string) => {
    const [item, goal] = [now.items.get(tag), to.items.get(tag)];
    return item && goal ? update(item, goal) : goal ? insert(goal) : !!item && remove(item);
  };
  const tags = [...new Set([...from.items.keys(), ...to.items.keys()])];
  while (tags.filter(move).length > 0);

  return tags.every((tag) => {
    const [item, goal] = [now.items.get(tag), to.items.get(tag)];
    if (!item || !goal) return !item && !goal;
    return item.slot === goal.slot && required.every(([i]) => item.parents[i] === goal.parents[i]);
  });
}
