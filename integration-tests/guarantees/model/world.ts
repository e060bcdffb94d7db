// The oracle's idea of a database. Nothing here, or in what it imports, comes from Tenon.

/** One row. Rows point to each other by their tags, which the test gives out and never changes. */
export interface Item {
  readonly tag: string;
  readonly table: number;
  readonly kind: 'a' | 'b';
  /** Undefined where the program does not choose the key. */
  readonly key: number | undefined;
  amount: number;
  extra: number;
  notes: number[];
  slot: number | null;
  /** By the position of the reference in the blueprint. */
  parents: Record<number, string | null>;
  /** Rows that were deleted softly together have the same stamp. */
  deleted: number | null;
}

export interface World {
  readonly items: Map<string, Item>;
  /** The links of many-to-many relations, each as `pairName` spells it. */
  readonly pairs: Set<string>;
}

/** What the program has asked for since the last flush, beside its edits. */
export interface Marks {
  readonly removed: Map<string, 'hard' | 'soft'>;
  readonly restored: Set<string>;
  /** New items that were not saved, each with the one item that leads to it. */
  readonly reached: Map<string, string>;
}

export const emptyWorld = (): World => ({ items: new Map(), pairs: new Set() });
export const noMarks = (): Marks => ({ removed: new Map(), restored: new Set(), reached: new Map() });

export const pairName = (pairing: number, owner: string, member: string) => `${pairing} ${owner} ${member}`;

export function endsOf(pair: string) {
  const [pairing, owner, member] = pair.split(' ');
  return { pairing: Number(pairing), owner, member };
}

export function childrenOf({ items }: World, parent: string, reference: number): Item[] {
  return [...items.values()].filter(({ parents }) => parents[reference] === parent);
}

export const itemOf = ({ items }: World, tag: string) => items.get(tag) as Item;
