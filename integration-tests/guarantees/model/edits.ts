import { childrenName, membersName, ownersName, parentName } from './blueprint.js';
import { create } from './create.js';
import { mergeChildren, mergeNew, mergeValues } from './merge.js';
import { move, pair, trade } from './relink.js';
import { pick, type Stage } from './stage.js';
import type { Item } from './world.js';

export async function set(stage: Stage, item: Item, values: Partial<Pick<Item, 'amount' | 'extra' | 'slot'>>) {
  Object.assign(await stage.fetch(item.tag), values);
  Object.assign(item, values);
  stage.tell(`assign ${JSON.stringify(values)} to ${item.tag}`);
}

export function takeBackRemoval(stage: Stage, tag: string) {
  // It would also take back a soft removal or a restoring that a lost transaction has made pending again.
  if ((stage.stored.items.get(tag)?.deleted ?? null) !== (stage.flushed.items.get(tag)?.deleted ?? null)) return;
  stage.session.save(stage.refer(tag));
  stage.marks.removed.delete(tag);
  stage.tell(`save(${tag})`);
}

export function relationsOf({ blueprint: { references, pairings } }: Stage, table: number): string[] {
  return [
    references.map(({ from }, i) => from === table && parentName(i)),
    references.map(({ to, inverse }, i) => to === table && inverse !== 'none' && childrenName(i)),
    pairings.map(({ from }, i) => from === table && membersName(i)),
    pairings.map(({ to, hasInverse }, i) => to === table && hasInverse && ownersName(i)),
  ].flatMap((names) => names.filter((name) => name !== false));
}

type Edit = (stage: Stage, numbers: readonly number[]) => unknown;

/** An edit of one item. Without any, it does nothing. */
const onItem =
  (edit: (stage: Stage, item: Item, numbers: number[]) => unknown, among = (stage: Stage) => stage.live()): Edit =>
  (stage, [choice, ...numbers]) => {
    const item = pick(among(stage), choice);
    return item && edit(stage, item, numbers);
  };

const deleted = ({ draft, marks }: Stage) =>
  [...draft.items.values()].filter((item) => item.deleted !== null && !marks.removed.has(item.tag));

function remove(stage: Stage, { tag }: Item, hard: boolean) {
  stage.session.remove(stage.refer(tag), hard ? { hard } : undefined);
  stage.marks.removed.set(tag, hard ? 'hard' : 'soft');
  stage.tell(`remove(${tag}${hard ? ', hard' : ''})`);
}

/** Each makes one change through Tenon, and the same one in the oracle's draft. */
export const EDITS = {
  create,
  edit: onItem((stage, item, [which, value]) => set(stage, item, { [which % 2 ? 'extra' : 'amount']: value })),
  editInside: onItem(async (stage, item, [value]) => {
    (await stage.fetch(item.tag)).notes.push(value);
    item.notes.push(value);
    stage.tell(`${item.tag}.notes.push(${value})`);
  }),
  /** The database refuses it, after the statements that come before. */
  spoil: onItem((stage, item) => set(stage, item, { amount: -1 })),
  /** Each item takes the slot of the next. The last takes a new one, or that of the first. */
  shift: onItem(async (stage, { table }, [start, count, ending]) => {
    const all = stage.live(table);
    const items = all.slice(start % all.length).slice(0, 1 + (count % 4));
    const slots = [...items.slice(1).map(({ slot }) => slot), ending % 3 === 2 ? items[0].slot : stage.fresh()];
    for (const [i, item] of items.entries()) await set(stage, item, { slot: slots[i] });
  }),
  move,
  trade,
  pair,
  remove: onItem(async (stage, item, [manner, hardness]) => {
    if (manner % 2 === 0) await stage.fetch(item.tag);
    remove(stage, item, hardness % 3 === 2);
  }),
  unremove(stage, [choice]) {
    const tag = pick([...stage.marks.removed.keys()], choice);
    if (tag) takeBackRemoval(stage, tag);
  },
  purge: onItem((stage, item) => remove(stage, item, true), deleted),
  restore: onItem((stage, { tag }) => {
    // The removals of a lost transaction are pending again, and would come after this.
    const isLost = (item: Item) => item.deleted !== null && stage.stored.items.get(item.tag)?.deleted !== item.deleted;
    if ([...stage.flushed.items.values()].some(isLost)) return;
    if (stage.softWork === 'removal') stage.softWork = 'restoring too';
    stage.session.restore(stage.refer(tag));
    stage.marks.restored.add(tag);
    stage.tell(`restore(${tag})`);
  }, deleted),
  mergeValues: onItem(mergeValues),
  mergeChildren: onItem(mergeChildren),
  mergeNew,
  load: onItem((stage, item, [choice]) => {
    const relation = pick(relationsOf(stage, item.table), choice);
    return relation ? stage.loaded(item.tag, relation) : stage.fetch(item.tag);
  }),
  query: onItem((stage, { table }, [choice]) => {
    const relations = relationsOf(stage, table).filter((_, i) => (choice >> i) & 1);
    stage.tell(`query(T${table}).include(${relations})`);
    const include = Object.fromEntries(relations.map((name) => [name, true]));
    return stage.session.query(stage.families[table].root).include(include).all();
  }),
} satisfies Record<string, Edit>;
