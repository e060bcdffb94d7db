import {
  arrayOf,
  Column,
  Entity,
  enumOf,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  Unique,
  Version,
} from 'tenon-orm';
import { Author, Book, Tag, url } from './model.js';

enum Level {
  Low,
  High,
}

@Entity()
export class Fitting {
  @PrimaryKey('bigint') id!: bigint;
  @Column('text') narrower!: 'a' | 'b';
  @Column('text', { nullable: true }) optional?: string | null;
  @Column(enumOf(Level)) level!: Level;
  @Column(arrayOf('integer')) gaps!: (number | null)[];
  @Column('bytes') readonly data!: Uint8Array;
  @Column('text') protected hidden!: string;
  @ManyToMany(() => Tag) tags: readonly Tag[] = [];
}

@Entity()
// @ts-expect-error: no such property
@Unique<Misfitting>((m) => m.missing)
export class Misfitting {
  // @ts-expect-error: a UUID is a string
  @PrimaryKey('uuid') id!: number;
  // @ts-expect-error: text is a string
  @Column('text') a!: number;
  // @ts-expect-error: a decimal is a string
  @Column('decimal') b!: number;
  // @ts-expect-error: a date is a string
  @Column('date') c!: Date;
  // @ts-expect-error: no such type
  @Column('varchar') d!: string;
  // @ts-expect-error: the field allows more than the enum
  @Column(enumOf('x', 'y')) e!: string;
  // @ts-expect-error: the members are text
  @Column(arrayOf('text')) f!: number[];
  // @ts-expect-error: the custom type gives a URL
  @Column(url) g!: string;
  // @ts-expect-error: the default is not an integer
  @Column('integer', { default: 'one' }) h!: number;
  // @ts-expect-error: a version is a number
  @Version() version!: string;
  // @ts-expect-error: the target is another class
  @ManyToOne(() => Author) i!: Tag;
  // @ts-expect-error: a collection is an array
  @ManyToMany(() => Tag) j!: Tag;
  @OneToMany(
    () => Book,
    // @ts-expect-error: no such other side
    (b) => b.writer,
  )
  k!: Book[];
}
