import type { Filter } from 'tenon-orm';
import { open } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { author, Book, book, library, tag } from '../support/library.js';

/**
 * Three authors, one of them with no book, and five books:
 *
 *   id  title    author  editor  year  price  tags
 *   1   Lathe    Ursula  Iain    1971   7.00  sf, classic
 *   2   Tehanu   Ursula          1990  84.30  fantasy
 *   3   Notes    Ursula                13.40
 *   4   Excess   Iain    Ursula  1996  13.40  sf
 *   5   Matter   Iain            2008   9.99  sf
 */
export async function openShelf(engine: Engine) {
  const db = await open(engine, library);
  const [sf, classic, fantasy] = ['sf', 'classic', 'fantasy'].map(tag);
  const [ursula, iain, nobody] = ['Ursula', 'Iain', 'Nobody'].map((name) => author(name));
  await db.seed(ursula, iain, nobody, sf, classic, fantasy);
  const session = db.orm.session();
  const own = <T extends { id: number }>(entity: T): T =>
    session.reference(entity.constructor as new () => T, entity.id);
  session.save([
    book('Lathe', { author: own(ursula), editor: own(iain), year: 1971, price: '7', tags: [sf, classic].map(own) }),
    book('Tehanu', { author: own(ursula), year: 1990, price: '84.3', tags: [own(fantasy)] }),
    book('Notes', { author: own(ursula), price: '13.4' }),
    book('Excess', { author: own(iain), editor: own(ursula), year: 1996, price: '13.40', tags: [own(sf)] }),
    book('Matter', { author: own(iain), year: 2008, price: '9.99', tags: [own(sf)] }),
  ]);
  await session.commit();
  return {
    ...db,
    session: db.orm.session(),
    /** The keys of the books that pass a filter. */
    async ids(filter: Filter<Book>) {
      const books = await db.orm
        .session()
        .query(Book)
        .where(filter)
        .orderBy((b) => b.id)
        .all();
      return books.map(({ id }) => id);
    },
  };
}
