import { childrenName, membersName, ownersName, parentName } from './blueprint.js';
import type { Thing } from './classes.js';
import { pick, type Stage } from './stage.js';
import { childrenOf, type Item, itemOf, pairName } from './world.js';

/** The members of a collection, to edit in place. A new entity may not have the array yet. */
async function arrayOf(stage: Stage, tag: string, name: string): Promise<Thing[]> {
  const owner = await stage.loaded(tag, name);
  owner[name] ??= [];
  return owner[name];
}

function takeOut(array: Thing[], member: Thing, description: string) {
  if (!array.includes(member)) throw new Error(`${description} lacks a member that it should have.`);
  array.splice(array.indexOf(member), 1);
}

/** Gives a child another parent, or none, in one of the ways that the manual offers. */
export async function move(stage: Stage, [which, childChoice, parentChoice, manner]: readonly number[]) {
  const { references } = stage.blueprint;
  const i = which % references.length;
  if (!references[i]) return;
  const { from, to, inverse, isUnique, nullable } = references[i];
  const child = pick(stage.live(from), childChoice);
  const mayLeave = nullable || inverse === 'orphanRemoval' || parentChoice === 59;
  const parent = mayLeave && parentChoice % 4 === 3 ? null : pick(stage.live(to), parentChoice)?.tag;
  if (!child || parent === undefined || parent === child.parents[i]) return;

  const former = child.parents[i];
  const touched = stage.touched.get(`${i} of ${child.tag}`);
  const way = touched || inverse === 'none' ? 'assign' : pick(['assign', 'edit', 'link', 'both'], manner);
  // A relation to a deleted row reads as null already.
  const isHidden = (tag: string | null | undefined) => !!tag && itemOf(stage.draft, tag).deleted !== null;
  if ((touched && touched !== 'assign') || (!parent && isHidden(stage.flushed.items.get(child.tag)?.parents[i])))
    return;
  if (way === 'assign') return assign(stage, i, child, parent);
  if (isHidden(former)) return;
  if (isUnique) return setInverse(stage, i, child, parent);

  const name = childrenName(i);
  const thing = way === 'link' ? stage.refer(child.tag) : await stage.fetch(child.tag);
  for (const owner of [former, parent])
    if (owner && stage.lags(owner, i) && (await arrayOf(stage, owner, name)).includes(thing) !== (owner === former))
      return;
  if (way === 'link') {
    const call = parent ? 'link' : 'unlink';
    const owner = stage.refer(parent ?? (former as string));
    stage.tell(`${call}(${parent ?? former}, ${name}, ${child.tag})`);
    stage.session[call](owner, name, thing);
  } else {
    if (former && (!parent || way === 'both')) {
      takeOut(await arrayOf(stage, former, name), thing, `${former}.${name}`);
      stage.tell(`take ${child.tag} out of ${former}.${name}`);
    }
    if (parent) {
      (await arrayOf(stage, parent, name)).push(thing);
      stage.tell(`${parent}.${name}.push(${child.tag})`);
    }
    if (way === 'both') await assign(stage, i, child, parent);
  }
  child.parents[i] = parent;
  stage.touched.set(`${i} of ${child.tag}`, 'collection');
}

export async function assign(stage: Stage, i: number, child: Item, parent: string | null) {
  const thing = await stage.fetch(child.tag);
  thing[parentName(i)] = parent && stage.refer(parent);
  stage.tell(`${child.tag}.${parentName(i)} = ${parent}`);
  stage.touched.set(`${i} of ${child.tag}`, 'assign').set(`${i} to ${parent}`, 'assign');
  child.parents[i] = parent;
}

/** The far side of a one-to-one, which releases the row that held it. */
async function setInverse(stage: Stage, i: number, child: Item, parent: string | null) {
  const owner = parent ?? (child.parents[i] as string);
  const released = childrenOf(stage.flushed, owner, i).filter(({ deleted }) => deleted === null);
  if (stage.touched.has(`${i} to ${owner}`) || released.some(({ tag }) => stage.touched.has(`${i} of ${tag}`))) return;
  if (stage.lags(owner, i)) return;
  const thing = await stage.loaded(owner, childrenName(i));
  thing[childrenName(i)] = parent && (await stage.fetch(child.tag));
  stage.tell(`${owner}.${childrenName(i)} = ${parent && child.tag}`);
  for (const { tag } of [...released, child]) {
    itemOf(stage.draft, tag).parents[i] = tag === child.tag ? parent : null;
    stage.touched.set(`${i} of ${tag}`, 'collection');
  }
  stage.touched.set(`${i} to ${owner}`, 'collection');
}

/** Two children exchange their parents. */
export async function trade(stage: Stage, [which, first, second]: readonly number[]) {
  const { references } = stage.blueprint;
  const i = which % references.length;
  const isFree = ({ tag, parents }: Item) =>
    stage.touched.get(`${i} of ${tag}`) !== 'collection' && stage.live().some((one) => one.tag === parents[i]);
  const children = stage.live().filter(isFree);
  const [a, b] = [pick(children, first), pick(children, second)];
  if (!a || !b || a === b) return;
  const parent = a.parents[i];
  await assign(stage, i, a, b.parents[i]);
  await assign(stage, i, b, parent);
}

/** Makes or undoes a many-to-many link, from either side. */
export async function pair(stage: Stage, [which, ownerChoice, memberChoice, manner]: readonly number[]) {
  const { pairings } = stage.blueprint;
  const i = which % pairings.length;
  if (!pairings[i]) return;
  // Few candidates, so that one link is changed again and again.
  const owner = pick(stage.live(pairings[i].from).slice(-3), ownerChoice)?.tag;
  const member = pick(stage.live(pairings[i].to).slice(-3), memberChoice)?.tag;
  if (!owner || !member) return;

  const link = pairName(i, owner, member);
  const isMirrored = pairings[i].hasInverse && manner % 2 === 1;
  const [near, name, far] = isMirrored ? [member, ownersName(i), owner] : [owner, membersName(i), member];
  const way = manner % 3 === 0 ? name : 'call';
  if ((stage.touched.get(link) ?? way) !== way) return;

  const wasLinked = stage.draft.pairs.has(link);
  const links = way === 'call' && manner % 5 === 0 ? wasLinked : !wasLinked;
  if (way === 'call') {
    stage.session[links ? 'link' : 'unlink'](stage.refer(near), name, stage.refer(far));
    stage.tell(`${links ? 'link' : 'unlink'}(${near}, ${name}, ${far})`);
  } else {
    const array = await arrayOf(stage, near, name);
    // What a lost transaction had restored is hidden again.
    if (stage.stored !== stage.flushed && array.includes(stage.refer(far)) === links) return;
    if (links) array.push(stage.refer(far));
    else takeOut(array, stage.refer(far), `${near}.${name}`);
    stage.tell(links ? `${near}.${name}.push(${far})` : `take ${far} out of ${near}.${name}`);
  }
  stage.draft.pairs[links ? 'add' : 'delete'](link);
  stage.touched.set(link, way);
}
