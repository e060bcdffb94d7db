import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey } from 'tenon-orm';

@Entity()
export class Artist {
  @PrimaryKey() id!: number;
  @Column('text', { length: 120, nullable: true }) name: string | null;
  @OneToMany(
    () => Album,
    (album) => album.artist,
  )
  albums?: Album[];

  // Tenon does not call constructors when it loads, so they may take whatever suits the program.
  constructor(name: string) {
    this.name = name;
  }
}

@Entity()
export class Album {
  @PrimaryKey() id!: number;
  @Column({ length: 160 }) title: string;
  // An optional relation makes the compiler ask for an include before it is read.
  @ManyToOne(() => Artist) artist?: Artist;
  @OneToMany(
    () => Track,
    (track) => track.album,
  )
  tracks?: Track[];

  constructor(title: string, artist: Artist) {
    this.title = title;
    this.artist = artist;
  }
}

@Entity()
export class Genre {
  @PrimaryKey() id!: number;
  @Column('text', { length: 120, nullable: true }) name: string | null;

  constructor(name: string) {
    this.name = name;
  }
}

@Entity()
export class MediaType {
  @PrimaryKey() id!: number;
  @Column('text', { length: 120, nullable: true }) name: string | null;

  constructor(name: string) {
    this.name = name;
  }
}

@Entity()
export class Track {
  @PrimaryKey() id!: number;
  @Column({ length: 200 }) name!: string;
  @Column('text', { length: 220, nullable: true }) composer: string | null = null;
  @Column('integer') milliseconds!: number;
  @Column('integer', { nullable: true }) bytes: number | null = null;
  @Column('decimal', { precision: 10, scale: 2 }) unitPrice!: string;
  @ManyToOne(() => Album, { nullable: true }) album?: Album | null;
  @ManyToOne(() => Genre, { nullable: true }) genre?: Genre | null;
  @ManyToOne(() => MediaType) mediaType?: MediaType;

  constructor(details: Pick<Track, 'name' | 'milliseconds' | 'unitPrice' | 'album' | 'genre' | 'mediaType'>) {
    Object.assign(this, details);
  }
}

@Entity()
export class Playlist {
  @PrimaryKey() id!: number;
  @Column('text', { length: 120, nullable: true }) name: string | null;
  @ManyToMany(() => Track) tracks?: Track[];

  constructor(name: string, tracks: Track[]) {
    this.name = name;
    this.tracks = tracks;
  }
}
