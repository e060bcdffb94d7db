import { deepStrictEqual, ok, strictEqual } from 'node:assert';
import { childrenName, keyNames, membersName, ownersName, parentName } from './blueprint.js';
import type { Thing } from './classes.js';
import { columnsOf } from './create.js';
import type { Stage } from './stage.js';
import { childrenOf, endsOf, type Item, itemOf, type World } from './world.js';

/** The tags that each relation of an item leads to, deleted rows included. */
function relatedTo({ blueprint }: Stage, world: World, item: Item): Map<string, string[]> {
  const related = new Map<string, string[]>();
  for (const [i, { from, to }] of blueprint.references.entries()) {
    if (from === item.table) related.set(parentName(i), item.parents[i] ? [item.parents[i]] : []);
    const children = childrenOf(world, item.tag, i).map(({ tag }) => tag);
    if (to === item.table) related.set(childrenName(i), children);
  }
  for (const i of blueprint.pairings.keys()) related.set(membersName(i), []).set(ownersName(i), []);
  for (const { pairing, owner, member } of [...world.pairs].map(endsOf)) {
    if (owner === item.tag) related.get(membersName(pairing))?.push(member);
    if (member === item.tag) related.get(ownersName(pairing))?.push(owner);
  }
  return related;
}

/**
 * With nothing pending, checks the objects in hand, `others`, and all that they lead to. It loads nothing.
 * `isCommitted` says that the rows on the stage are those of this world.
 */
export function compareObjects(stage: Stage, isCommitted: boolean, others: readonly Thing[] = []) {
  const world = stage.flushed;
  deepStrictEqual(stage.session.changes(), [], 'Work is still pending.');
  const tags = new Map([...stage.held].map(([tag, thing]) => [thing, tag]));
  const things = new Map([...stage.held].filter(([tag]) => world.items.has(tag)));
  const meet = (thing: Thing, where: string): string => {
    const tag = tags.get(thing) ?? thing.tag;
    ok(world.items.has(tag), `${where} holds ${tag}, which has no row.`);
    ok((things.get(tag) ?? thing) === thing, `${where} holds a second object for ${tag}.`);
    things.set(tag, thing);
    return tag;
  };
  for (const thing of others) meet(thing, 'A query');

  for (const [tag, thing] of things) {
    if (!Object.hasOwn(thing, 'tag')) continue;
    const item = itemOf(world, tag);
    const table = stage.tableOf(item);
    ok(thing instanceof stage.families[item.table][item.kind], `${tag} has the wrong class.`);
    for (const [name, value] of Object.entries(columnsOf(stage, item)))
      deepStrictEqual(thing[name], value, `${tag}.${name} is ${thing[name]}, and should be ${value}.`);
    strictEqual(thing.deletedAt != null, item.deleted !== null, `${tag}.deletedAt is ${thing.deletedAt}.`);
    for (const name of isCommitted ? [...keyNames(table), 'version'] : [])
      strictEqual(thing[name], stage.rows.get(tag)?.[name], `${tag}.${name} is ${thing[name]}, unlike its row's.`);

    for (const [name, all] of relatedTo(stage, world, item)) {
      if (!Object.hasOwn(thing, name)) continue;
      const shown = [thing[name] ?? []].flat().map((other) => meet(other, `${tag}.${name}`));
      // A to-one holds its deleted target until it is loaded again.
      const isKept = (other: string) => name.startsWith('parent') && shown.includes(other);
      const visible = all.filter((other) => itemOf(world, other).deleted === null || isKept(other));
      // A restored row returns to a relation when that is loaded again, and a deleted entity's own are not kept up.
      const mayLack = (other: string) => stage.revived.has(other) || stage.revived.has(tag) || item.deleted !== null;
      const expected = visible.filter((other) => shown.includes(other) || !mayLack(other));
      deepStrictEqual(shown.sort(), expected.sort(), `${tag}.${name} holds [${shown}], and should hold [${expected}].`);
    }
  }
}

/** After a failed commit or a rollback, no entity keeps a key or a version that the database took back. */
export function checkGiftsTakenBack(stage: Stage, worlds: readonly World[]) {
  for (const item of worlds.flatMap(({ items }) => [...items.values()])) {
    const thing = stage.held.get(item.tag);
    if (!thing || !Object.hasOwn(thing, 'tag')) continue;
    for (const name of item.key === undefined ? ['id', 'version'] : ['version'])
      strictEqual(thing[name], stage.rows.get(item.tag)?.[name], `${item.tag} kept the ${name} ${thing[name]}.`);
  }
}
