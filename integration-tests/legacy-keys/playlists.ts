import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

export class Bag<T> {
  #items: T[] = [];

  add(item: T): void {
    this.#items.push(item);
  }

  reset(items: readonly T[]): void {
    this.#items = [...items];
  }

  [Symbol.iterator](): Iterator<T> {
    return this.#items[Symbol.iterator]();
  }
}

const inBag = {
  create: <T>(): Bag<T> => new Bag<T>(),
  replace: <T>(bag: Bag<T>, members: readonly T[]): void => bag.reset(members),
};

@Entity('tag')
export class Tag {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @ManyToMany(
    () => Album,
    (a) => a.tags,
    { orderBy: (a) => a.title.desc() },
  )
  albums?: Album[];
  @ManyToMany(
    () => Album,
    (a) => a.tags,
    { where: (a) => a.title.eq('one') },
  )
  firsts?: Album[];
  @ManyToMany(
    () => Album,
    (a) => a.tags,
    { where: (a) => a.title.ne('one') },
  )
  others?: Album[];
}

@Entity('album')
export class Album {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @OneToMany(
    () => Track,
    (t) => t.album,
    { orderBy: (t) => t.position.asc(), orphanRemoval: true },
  )
  tracks: Track[] = [];
  @OneToMany(
    () => Track,
    (t) => t.album,
    { where: (t) => t.isBonus.eq(true), orphanRemoval: true },
  )
  bonus: Track[] = [];
  @OneToMany(
    () => Track,
    (t) => t.album,
    { where: (t) => t.isBonus.eq(false) },
  )
  regular?: Track[];
  @OneToMany(
    () => Track,
    (t) => t.album,
    { readOnly: true, orderBy: (t) => t.name.desc() },
  )
  index?: readonly Track[];
  @OneToMany(
    () => Track,
    (t) => t.album,
    { keyBy: 'name' },
  )
  byName?: Map<string, Track>;
  @OneToMany(
    () => Track,
    (t) => t.album,
    { container: inBag },
  )
  bag?: Bag<Track>;
  @ManyToMany(() => Tag, { keyBy: 'name', where: (t) => t.name.ne('hidden'), orderBy: (t) => t.name.desc() }) tags: Map<
    string,
    Tag
  > = new Map();
}

@Entity('track')
export class Track {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('integer') position!: number;
  @Column('boolean') isBonus = false;
  @ManyToOne(() => Album) album!: Relation<Album>;
}

export const playlists = [Album, Track, Tag];

export function playlistTables(engine: Engine): string {
  return `
    create table album (id ${serialKey(engine)}, title text not null);
    create table tag (id ${serialKey(engine)}, name text not null unique);
    create table track (id ${serialKey(engine)}, name text not null, position integer not null, is_bonus boolean not null, album_id integer not null references album);
    create table album_tags (album_id integer not null references album, tag_id integer not null references tag, primary key (album_id, tag_id))`;
}

export function track(name: string, position: number, isBonus = false): Track {
  return make(Track, { name, position, isBonus });
}

/** Two albums. The first has the tracks c, a and b in that order, of which b is a bonus. */
export function albums(): Album[] {
  const tags = new Map(['jazz', 'live', 'hidden'].map((name) => [name, make(Tag, { name })]));
  return [
    make(Album, { title: 'one', tracks: [track('a', 2), track('b', 3, true), track('c', 1)], tags }),
    make(Album, { title: 'two', tracks: [track('d', 1)], tags: new Map([...tags].slice(0, 1)) }),
  ];
}

export function names(members: Iterable<{ name: string }> | undefined): string {
  return [...(members ?? [])].map(({ name }) => name).join(' ');
}
