import { type Condition, type Loaded, type Row, repositoryFor } from 'tenon-orm';
import { Invoice, Track } from './entities/index.js';

/** A filter is a plain function, so any query that reaches a track can use it. */
export const onSomeAlbum = (track: Row<Track>): Condition => track.album.id.isNotNull();

export class TrackRepository extends repositoryFor(Track) {
  /** The longest album tracks, of one genre if it is given. */
  longest(count: number, genre?: string): Promise<Loaded<Track, { album: { artist: true } }>[]> {
    return this.query()
      .where(onSomeAlbum)
      .whereIf(genre, (track, name) => track.genre.name.eq(name))
      .include({ album: { artist: true } })
      .orderBy((track) => [track.milliseconds.desc(), track.id.asc()])
      .limit(count)
      .all();
  }
}

export class InvoiceRepository extends repositoryFor(Invoice) {
  withDetails(id: number): Promise<Loaded<Invoice, { customer: true; lines: { track: true } }>> {
    return this.getOrThrow(id, { include: { customer: true, lines: { track: true } } });
  }
}
