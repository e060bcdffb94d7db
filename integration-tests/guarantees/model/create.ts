import { childrenName, membersName, ownersName, parentName } from './blueprint.js';
import type { Thing } from './classes.js';
import { keyValues } from './read-rows.js';
import { pick, type Stage } from './stage.js';
import { childrenOf, type Item } from './world.js';

/** Saves a new entity, with a parent for each required relation and for some others. */
export async function create(stage: Stage, [where, choice, manner, reuse]: readonly number[]) {
  const table = where % stage.blueprint.tables.length;
  const item = newItem(stage, table, choice, reuse);
  const made = [item];
  for (const one of made) chooseParents(stage, one, made, choice);
  const [i, holder] = (manner % 3 === 0 && collectionFor(stage, item, made)) || [];

  const owner = holder && (await stage.loaded(holder, childrenName(i as number)));
  for (const one of made) stage.held.set(one.tag, newThing(stage, one, manner % 2 === 0));
  for (const one of made) {
    for (const [j, parent] of Object.entries(one.parents)) {
      if (owner && one === item && Number(j) === i) continue;
      stage.refer(one.tag)[parentName(Number(j))] = parent && stage.refer(parent);
      stage.touched.set(`${j} of ${one.tag}`, 'assign').set(`${j} to ${parent}`, 'assign');
    }
    stage.tell(`${one.tag} = new ${JSON.stringify(one)}`);
  }
  for (const { tag } of owner ? made.slice(1) : made) stage.session.save(stage.refer(tag));
  if (!owner) return;
  stage.tell(`${holder}.${childrenName(i as number)}.push(${item.tag}), in place of saving it`);
  owner[childrenName(i as number)] ??= [];
  owner[childrenName(i as number)].push(stage.refer(item.tag));
  stage.marks.reached.set(item.tag, holder);
}

export function newItem(stage: Stage, table: number, choice: number, reuse: number): Item {
  const { key, inheritance, slot } = stage.blueprint.tables[table];
  const number = stage.fresh();
  // The key or the slot of a row that is on its way out makes the order of statements matter.
  const leaving = [...stage.committed.items.values(), ...stage.flushed.items.values()].filter(
    (one) => one.table === table && (!stage.draft.items.has(one.tag) || stage.marks.removed.has(one.tag)),
  );
  const former = pick(leaving, choice);
  const takesKey = former && reuse % 2 === 1 && !stage.live(table).some((one) => one.key === former.key);
  const item: Item = {
    tag: `x${number}`,
    table,
    kind: inheritance !== 'none' && choice % 2 === 1 ? 'b' : 'a',
    key: key === 'generated' || key === 'uuid' ? undefined : takesKey ? former.key : number,
    amount: choice,
    extra: reuse,
    notes: [],
    slot: former && reuse % 3 > 0 ? former.slot : slot === 'nullable' && reuse % 4 === 3 ? null : number,
    parents: {},
    deleted: null,
  };
  stage.draft.items.set(item.tag, item);
  return item;
}

/** Adds to `made` the parents that have to be new. */
function chooseParents(stage: Stage, item: Item, made: Item[], choice: number) {
  for (const [i, { from, to, nullable, isUnique }] of stage.blueprint.references.entries()) {
    if (from !== item.table) continue;
    item.parents[i] = null;
    if (nullable && (choice + i) % 3 === 0) continue;
    const free = stage.live(to).filter(({ tag }) => !isUnique || childrenOf(stage.draft, tag, i).length === 0);
    const older = free.filter((one) => !made.includes(one));
    let parent = pick(nullable || older.length === 0 ? free : older, choice + i);
    if (!parent && !nullable && made.length < 6) parent = made[made.push(newItem(stage, to, choice, 0)) - 1];
    item.parents[i] = parent?.tag ?? null;
  }
}

/** A collection that the item can be reached through, if nothing else would lead to it. */
function collectionFor(stage: Stage, item: Item, made: Item[]): [number, string] | undefined {
  if (made.some(({ parents }) => Object.values(parents).includes(item.tag))) return undefined;
  for (const [i, { inverse, isUnique }] of stage.blueprint.references.entries()) {
    const parent = item.parents[i];
    if (parent && inverse !== 'none' && !isUnique && !made.some(({ tag }) => tag === parent)) return [i, parent];
  }
  return undefined;
}

export function columnsOf(stage: Stage, item: Item) {
  const { tag, amount, extra, notes, slot, key } = item;
  const keys = key === undefined ? {} : keyValues(key, stage.tableOf(item).key === 'composite');
  return { tag, amount, extra, notes: [...notes], slot, ...keys };
}

function newThing(stage: Stage, item: Item, hasInitialisers: boolean): Thing {
  const thing = Object.assign(new stage.families[item.table][item.kind](), columnsOf(stage, item));
  if (!hasInitialisers) return thing;
  const { references, pairings } = stage.blueprint;
  for (const [i, { to, inverse, isUnique }] of references.entries())
    if (to === item.table && inverse !== 'none') thing[childrenName(i)] = isUnique ? null : [];
  for (const [i, { from, to, hasInverse }] of pairings.entries()) {
    if (from === item.table) thing[membersName(i)] = [];
    if (to === item.table && hasInverse) thing[ownersName(i)] = [];
  }
  return thing;
}
