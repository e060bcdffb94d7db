import { childrenName, parentName } from './blueprint.js';
import { columnsOf, newItem } from './create.js';
import { pick, type Stage } from './stage.js';
import { childrenOf, type Item } from './world.js';

// Data names a row by its key, so only rows that the database has take part.

/** False while a row's key also belongs to the one that is to replace it. */
function isNamed(stage: Stage, { tag, table, key }: Item) {
  const rivals = [...stage.draft.items.values(), ...stage.stored.items.values()];
  const isRival = (one: Item) => one.tag !== tag && one.table === table && key !== undefined && one.key === key;
  return stage.stored.items.get(tag)?.deleted === null && !rivals.some(isRival);
}

function keyData(stage: Stage, item: Item) {
  const key = stage.keyOf(item);
  return typeof key === 'object' ? key : { id: key };
}

async function merge(stage: Stage, item: Item, data: object, include = {}) {
  stage.tell(`${item.tag} = merge(${JSON.stringify(data)}, ${JSON.stringify(include)})`);
  const thing = await stage.session.merge(stage.families[item.table][item.kind], data, { include });
  if ((stage.held.get(item.tag) ?? thing) !== thing) throw new Error(`merge gave another object for ${item.tag}.`);
  stage.held.set(item.tag, thing);
}

async function naming(stage: Stage, item: Item) {
  const version = stage.tableOf(item).isVersioned ? { version: (await stage.fetch(item.tag)).version } : {};
  return { ...keyData(stage, item), ...version };
}

export async function mergeValues(stage: Stage, item: Item, [amount]: readonly number[]) {
  if (!isNamed(stage, item)) return;
  await merge(stage, item, { ...(await naming(stage, item)), amount });
  item.amount = amount;
}

/** Lists the children that a parent is to keep, which releases the others. */
export async function mergeChildren(stage: Stage, item: Item, [which, kept]: readonly number[]) {
  const collections = [...stage.blueprint.references.entries()].filter(
    ([, { to, inverse, isUnique, nullable }]) =>
      to === item.table && !isUnique && (inverse === 'orphanRemoval' || (inverse !== 'none' && nullable)),
  );
  const [i] = pick(collections, which) ?? [];
  if (i === undefined || !isNamed(stage, item) || stage.lags(item.tag, i)) return;
  const [children, earlier] = [stage.draft, stage.flushed].map((world) =>
    childrenOf(world, item.tag, i).filter(({ deleted }) => deleted === null),
  );
  const isSettled = (child: Item) =>
    isNamed(stage, child) && !stage.touched.has(`${i} of ${child.tag}`) && !stage.marks.removed.has(child.tag);
  if (![...children, ...earlier].every(isSettled)) return;

  const staying = children.filter((_, position) => (kept >> position) & 1);
  const members = staying.map((child) => keyData(stage, child));
  await merge(stage, item, { ...(await naming(stage, item)), [childrenName(i)]: members }, { [childrenName(i)]: true });
  for (const child of children.filter((one) => !staying.includes(one))) {
    child.parents[i] = null;
    stage.touched.set(`${i} of ${child.tag}`, 'collection');
  }
}

export async function mergeNew(stage: Stage, [where, choice]: readonly number[]) {
  const table = where % stage.blueprint.tables.length;
  const parents = [...stage.blueprint.references.entries()]
    .filter(([, { from }]) => from === table)
    .map(([i, { to, isUnique, nullable }]) => {
      const isFree = (one: Item) =>
        isNamed(stage, one) && !(isUnique && childrenOf(stage.draft, one.tag, i).length > 0);
      return { i, nullable, parent: pick(stage.live(to).filter(isFree), choice) };
    });
  if (parents.some(({ parent, nullable }) => !parent && !nullable)) return;

  const item = newItem(stage, table, choice, 0);
  const data: Record<string, unknown> = columnsOf(stage, item);
  for (const { i, parent } of parents) {
    item.parents[i] = parent?.tag ?? null;
    data[parentName(i)] = parent ? keyData(stage, parent) : null;
    stage.touched.set(`${i} of ${item.tag}`, 'assign').set(`${i} to ${parent?.tag}`, 'assign');
  }
  await merge(stage, item, data);
}
