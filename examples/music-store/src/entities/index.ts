import { Album, Artist, Genre, MediaType, Playlist, Track } from './catalogue.js';
import { Customer, Employee } from './people.js';
import { Invoice, InvoiceLine } from './sales.js';

export { Album, Artist, Customer, Employee, Genre, Invoice, InvoiceLine, MediaType, Playlist, Track };

/** Ten classes for eleven tables: `Playlist.tracks` maps the link table. */
export const entities = [Artist, Album, Genre, MediaType, Track, Playlist, Employee, Customer, Invoice, InvoiceLine];
