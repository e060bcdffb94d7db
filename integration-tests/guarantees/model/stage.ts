import type { Session } from 'tenon-orm';
import { type Blueprint, keyNames, type Table } from './blueprint.js';
import type { Family, Thing } from './classes.js';
import type { Contents } from './read-rows.js';
import { childrenOf, emptyWorld, type Item, itemOf, noMarks, type World } from './world.js';

/** What the steps of a program act on: a session, and the oracle's account of it. */
export class Stage {
  session!: Session;
  committed = emptyWorld();
  /** What the session's connection would read. */
  stored = emptyWorld();
  flushed = emptyWorld();
  draft = emptyWorld();
  marks = noMarks();
  /** The rows as of the last commit, through the bare driver. */
  rows: Contents['rows'] = new Map();
  /** The objects that the program has in hand, by tag. Some are stand-ins. */
  readonly held = new Map<string, Thing>();
  /** How each link was changed since the last flush. Changing it in a second way could contradict the first. */
  readonly touched = new Map<string, string>();
  /** The items that this session has restored. */
  readonly revived = new Set<string>();
  /** Whether the open transaction has removed a row softly, and whether it has then restored one. */
  softWork: 'none' | 'removal' | 'restoring too' = 'none';
  /** The calls that were made, for the report of a failure. */
  readonly story: string[] = [];
  #count = 0;

  constructor(
    readonly blueprint: Blueprint,
    readonly families: readonly Family[],
  ) {}

  /** A number that no tag, key or slot has had. */
  fresh() {
    return ++this.#count;
  }

  tell(line: string) {
    this.story.push(line);
  }

  tableOf({ table }: Item): Table {
    return this.blueprint.tables[table];
  }

  /** Makes `world` the one that nothing is pending against. */
  restFrom(world: World) {
    this.stored = this.flushed = world;
    this.draft = structuredClone(world);
    this.marks = noMarks();
    this.touched.clear();
  }

  /** Whether a parent's children were changed in a transaction that is lost, so that reading them shows the old ones. */
  lags(parent: string, reference: number) {
    const [a, b] = [this.stored, this.flushed].map((world) =>
      childrenOf(world, parent, reference).map(({ tag, deleted }) => `${tag} ${deleted}`),
    );
    return a.sort().join() !== b.sort().join();
  }

  /** The items that a program may work with. */
  live(table?: number): Item[] {
    const { removed, reached } = this.marks;
    return [...this.draft.items.values()].filter(
      (item) =>
        (table === undefined || item.table === table) &&
        item.deleted === null &&
        // What a lost transaction had restored is hidden again, unless the program has it in hand.
        (!this.stored.items.get(item.tag)?.deleted || Object.hasOwn(this.held.get(item.tag) ?? {}, 'tag')) &&
        !removed.has(item.tag) &&
        !reached.has(item.tag),
    );
  }

  keyOf(item: Item) {
    const source = this.held.get(item.tag) ?? (this.rows.get(item.tag) as Thing);
    const names = keyNames(this.tableOf(item));
    return names.length === 1 ? source.id : Object.fromEntries(names.map((name) => [name, source[name]]));
  }

  /** The object for an item, which may be a stand-in. */
  refer(tag: string): Thing {
    const item = itemOf(this.draft, tag);
    if (!this.held.has(tag)) {
      this.tell(`${tag} = reference(${JSON.stringify(this.keyOf(item))})`);
      this.held.set(tag, this.session.reference(this.families[item.table].root, this.keyOf(item)));
    }
    return this.held.get(tag) as Thing;
  }

  /** The object for an item, with its columns. */
  async fetch(tag: string): Promise<Thing> {
    const item = itemOf(this.draft, tag);
    const known = this.held.get(tag);
    if (known && Object.hasOwn(known, 'tag')) return known;
    this.tell(`${tag} = get(${JSON.stringify(this.keyOf(item))})`);
    const thing = await this.session.getOrThrow(this.families[item.table].root, this.keyOf(item));
    if (known && known !== thing) throw new Error(`get gave another object for ${tag} than reference did.`);
    this.held.set(tag, thing);
    return thing;
  }

  async loaded(tag: string, relation: string): Promise<Thing> {
    const thing = await this.fetch(tag);
    this.tell(`load(${tag}, ${relation})`);
    return this.session.load(thing, { [relation]: true });
  }
}

export const pick = <T>(list: readonly T[], number: number): T | undefined => list[number % list.length];
