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

  const customer = new Customer('Robin', 'Alder', 'robin@example.com');
  customer.supportRep = new Employee('Sam', 'Birch', new Employee('Alex', 'Rowan', null));

  await using session = orm.session();
  session.save([new Playlist('Workshop', tracks), new Invoice(customer, [new InvoiceLine(tracks[3], 1)])]);
  await session.commit();
}
