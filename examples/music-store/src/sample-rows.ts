import type { Orm } from 'tenon-orm';
import {
  Album,
  Artist,
  Customer,
  Employee,
  Genre,
  Invoice,
  InvoiceLine,
  MediaType,
  Playlist,
  Track,
} from './entities/index.js';

/** Puts a few made-up rows in each table. */
export async function addSampleRows(orm: Orm): Promise<void> {
  const mediaType = new MediaType('FLAC audio file');
  const rock = { mediaType, genre: new Genre('Rock'), album: new Album('Against the Grain', new Artist('Dovetails')) };
  const jazz = { mediaType, genre: new Genre('Jazz'), album: new Album('Shavings', new Artist('Spokeshave Trio')) };
  const tracks = [
    new Track({ ...rock, name: 'Measure Twice', milliseconds: 214_000, unitPrice: '0.99' }),
    new Track({ ...rock, name: 'Cut Once', milliseconds: 187_000, unitPrice: '0.99' }),
    new Track({ ...rock, name: 'Heartwood', milliseconds: 402_000, unitPrice: '1.29' }),
    new Track({ ...jazz, name: 'Slow Glue', milliseconds: 531_000, unitPrice: '1.99' }),
  ];

  const owner = Object.assign(new Employee('Alex', 'Rowan', null), { title: 'Owner' });
  const manager = Object.assign(new Employee('Kim', 'Larch', owner), { title: 'Sales Manager' });
  const supportRep = Object.assign(new Employee('Sam', 'Birch', manager), { title: 'Sales Agent' });
  const robin = Object.assign(new Customer('Robin', 'Alder', 'robin@example.com'), { country: 'Canada', supportRep });
  const noor = Object.assign(new Customer('Noor', 'Cedar', 'noor@example.com'), { country: 'Norway', supportRep });
  const invoices = [
    new Invoice(robin, [new InvoiceLine(tracks[3], 1)]),
    new Invoice(robin, [new InvoiceLine(tracks[0], 1), new InvoiceLine(tracks[1], 1)]),
    new Invoice(noor, [new InvoiceLine(tracks[1], 2), new InvoiceLine(tracks[2], 2)]),
  ];

  await using session = orm.session();
  session.save([new Playlist('Workshop', tracks), ...invoices]);
  await session.commit();
}
