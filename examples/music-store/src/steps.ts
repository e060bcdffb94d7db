import { type Orm, type Session, ValidationError } from 'tenon-orm';
import { Artist, Customer, Employee, Invoice, Playlist, Track } from './entities/index.js';
import { sum } from './money.js';
import { InvoiceRepository, TrackRepository } from './repositories.js';
import { SalesService } from './sales-service.js';

// Each step is one unit of work with a session of its own, as a request to a server would be.

function salesIn(session: Session): SalesService {
  return new SalesService(
    session.repository(Customer),
    session.repository(TrackRepository),
    session.repository(InvoiceRepository),
  );
}

export async function loadEverything(orm: Orm): Promise<void> {
  await using session = orm.session();
  const artists = await session.query(Artist).include({ albums: true }).all();
  const tracks = await session.query(Track).include({ genre: true, mediaType: true }).all();
  const playlists = await session.query(Playlist).include({ tracks: true }).all();
  const employees = await session.query(Employee).include({ reportsTo: true }).all();
  const invoices = await session.query(Invoice).include({ customer: true, lines: true }).all();
  console.log(`Artists: ${artists.length}, with ${artists.flatMap((artist) => artist.albums).length} albums`);
  console.log(`Tracks: ${tracks.length}`);
  console.log(`Playlists: ${playlists.length}, with ${playlists.flatMap((list) => list.tracks).length} entries`);
  console.log(`Employees: ${employees.length}`);
  console.log(`Invoices: ${invoices.length}, totalling ${sum(invoices.map((invoice) => invoice.total))}`);

  console.log('Committing with no edits');
  await session.commit();
  console.log('Committed');
}

/** Resolves to the keys of the tracks that it finds. */
export async function findLongestTracks(orm: Orm, genre: string): Promise<number[]> {
  await using session = orm.session();
  const tracks = await session.repository(TrackRepository).longest(3, genre);
  for (const { name, album, milliseconds } of tracks) {
    console.log(`${name}, by ${album?.artist.name}: ${Math.round(milliseconds / 1000)} s`);
  }
  return tracks.map((track) => track.id);
}

export async function sellToNewCustomer(
  orm: Orm,
  trackIds: number[],
): Promise<{ customerId: number; invoiceId: number }> {
  await using session = orm.session();
  const customer = new Customer('Jo', 'Hazel', 'jo@example.com');
  const items = trackIds.map((trackId) => ({ trackId, quantity: 2 }));
  const invoice = await salesIn(session).sell(customer, items);
  await session.commit();
  console.log(`Stored customer ${customer.id} and invoice ${invoice.id}`);
  return { customerId: customer.id, invoiceId: invoice.id };
}

export async function changeEmail(orm: Orm, customerId: number, email: string): Promise<void> {
  await using session = orm.session();
  await salesIn(session).changeEmail(customerId, email);
  try {
    await session.commit();
    console.log(`The address is now ${email}`);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    for (const { entity, property, message } of error.issues) console.log(`Rejected ${entity}.${property}: ${message}`);
  }
}

export async function printInvoice(orm: Orm, id: number): Promise<void> {
  await using session = orm.session();
  const { customer, lines, total } = await session.repository(InvoiceRepository).withDetails(id);
  console.log(`Invoice ${id} for ${customer.firstName} ${customer.lastName} <${customer.email}>`);
  for (const { quantity, track, unitPrice } of lines) console.log(`${quantity} x ${track.name} at ${unitPrice}`);
  console.log(`Total: ${total}`);
}
