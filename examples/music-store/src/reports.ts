import { concat, count, from, type Orm, type Row, rowNumber, walk } from 'tenon-orm';
import { Employee, Invoice, InvoiceLine } from './entities/index.js';

// Each report is one statement. Ties are broken by key, since engines can differ in how they sort text.

export async function printSalesByCountry(orm: Orm): Promise<void> {
  await using session = orm.session();
  const countries = await session
    .query(Invoice)
    .groupBy((invoice) => invoice.billingCountry)
    .select((invoice) => ({ country: invoice.billingCountry, invoices: count(), total: invoice.total.sum() }))
    .orderBy((invoice) => [invoice.total.sum().desc(), invoice.id.min()])
    .all();
  for (const { country, invoices, total } of countries) {
    console.log(`${country ?? 'No country'}: ${total} from ${invoices} ${invoices === 1 ? 'invoice' : 'invoices'}`);
  }
}

export async function printBestSellers(orm: Orm): Promise<void> {
  await using session = orm.session();
  const ranked = session
    .query(InvoiceLine)
    .join((line) => line.track)
    .join((_line, track) => track.genre)
    .groupBy((_line, track, genre) => [genre, track])
    .select((line, track, genre) => ({
      genreId: genre.id,
      genre: genre.name,
      track: track.name,
      sold: line.quantity.sum(),
      place: rowNumber({ partitionBy: genre, orderBy: [line.quantity.sum().desc(), track.id] }),
    }));
  // As in SQL, a window is filtered from outside.
  const winners = await from(ranked)
    .where({ place: 1 })
    .orderBy((row) => row.genreId)
    .all();
  for (const { genre, track, sold } of winners) console.log(`${genre}: ${track}, ${sold} sold`);
}

const fullName = (employee: Row<Employee>) => concat(employee.firstName, ' ', employee.lastName);

/** From the employee who was added last, up to the top. */
export async function printChainOfManagers(orm: Orm): Promise<void> {
  await using session = orm.session();
  const newest = session
    .query(Employee)
    .orderBy((employee) => employee.id.desc())
    .limit(1);
  const chain = await walk(newest, (employee) => employee.reportsTo)
    .orderBy(({ depth }) => depth)
    .select(({ node, depth }) => ({ depth, name: fullName(node), title: node.title }))
    .all();
  for (const { depth, name, title } of chain) {
    console.log(`${depth > 0 ? 'reports to ' : ''}${name}${title ? `, ${title}` : ''}`);
  }
}
