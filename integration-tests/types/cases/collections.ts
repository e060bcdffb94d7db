import { Entity, type Include, type Loaded, ManyToMany, PrimaryKey, type Session } from 'tenon-orm';
import { Author, Book, Tag } from './model.js';

class Pile<T> {
  items: readonly T[] = [];

  [Symbol.iterator](): Iterator<T> {
    return this.items[Symbol.iterator]();
  }
}

const inPile = {
  create: (): Pile<Book> => new Pile(),
  replace(pile: Pile<Book>, members: readonly Book[]): void {
    pile.items = members;
  },
};

@Entity()
export class Shelf {
  @PrimaryKey() id!: number;
  @ManyToMany(() => Book, { keyBy: 'title', orderBy: (b) => b.title.desc() }) byTitle?: Map<string, Book>;
  @ManyToMany(() => Book, { container: inPile }) pile?: Pile<Book>;
  @ManyToMany(() => Book, { where: (b) => b.year.gt(2000), readOnly: true }) recent?: readonly Book[];
}

@Entity()
export class Misfit {
  // @ts-expect-error A Map needs keyBy.
  @ManyToMany(() => Tag) unkeyed?: Map<string, Tag>;
  // @ts-expect-error keyBy needs a Map.
  @ManyToMany(() => Tag, { keyBy: 'id' }) listed?: Tag[];
  // @ts-expect-error The members are of another class.
  @ManyToMany(() => Author, { keyBy: 'id' }) strangers?: Map<number, Tag>;
  // @ts-expect-error A tag has no such property.
  @ManyToMany(() => Tag, { where: (t) => t.colour.eq('red') }) red?: Tag[];
}

export async function use(session: Session, book: Book): Promise<unknown[]> {
  const shelf = await session
    .query(Shelf)
    .where((s) => s.byTitle.some((b) => b.year.gt(0)))
    .where((s) => s.pile.count().gt(s.recent.count()))
    .include({ byTitle: { editor: true }, pile: true, recent: { editor: true } })
    .one();
  session.link(shelf, 'byTitle', book);
  session.unlink(shelf, 'pile', [book]);
  const loaded: Loaded<Shelf, { byTitle: true }> = shelf;
  const editors: (Author | null)[] = [...shelf.byTitle.values()].map(({ editor }) => editor);
  const items: readonly Book[] = shelf.pile.items;
  // @ts-expect-error A read-only array stays one when it is loaded.
  shelf.recent.push(shelf.recent[0]);
  // @ts-expect-error An include goes on to the members, not to the Map.
  const wrong: Include<Shelf> = { byTitle: { size: true } };
  return [loaded, editors, items, wrong];
}
