import {
  arrayOf,
  Check,
  Column,
  defineType,
  Entity,
  enumOf,
  Index,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  type Session,
  sql,
  Unique,
  Version,
} from 'tenon-orm';

export declare const session: Session;

export const url = defineType({ base: 'text', toDatabase: (u: URL) => u.href, fromDatabase: (text) => new URL(text) });

@Entity('author')
export class Author {
  @PrimaryKey() id!: number;
  @Column() name!: string;
  @Column('boolean') active!: boolean;
  @Column(url, { nullable: true }) site: URL | null = null;
  @OneToMany(
    () => Book,
    (b) => b.author,
  )
  books?: Book[];

  constructor(name: string) {
    this.name = name;
  }

  greet(): string {
    return `Hello, ${this.name}`;
  }
}

@Entity()
export class Tag {
  @PrimaryKey('uuid') id!: string;
  @Column('text') name!: string;
}

@Entity({ table: 'book' })
@Unique<Book>((b) => [b.author, b.title])
@Index<Book>((b) => b.year)
@Check<Book>((b) => b.year.gt(0))
export class Book {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year: number | null = null;
  @Column('decimal', { precision: 10, scale: 2, default: '0' }) price!: string;
  @Column(enumOf('draft', 'out'), { default: 'draft' }) status!: 'draft' | 'out';
  @Column(arrayOf('text')) keywords: string[] = [];
  @Column('json') details!: { pages: number; cover: { colour: string }; prizes: string[] };
  @Column('timestamp', { default: sql`current_timestamp` }) added!: Date;
  @Column('bigint') sold!: bigint;
  @Version() version!: number;
  @ManyToOne(() => Author) author?: Relation<Author>;
  @ManyToOne(() => Author, { nullable: true }) editor?: Relation<Author> | null;
  @ManyToMany(() => Tag) tags?: Tag[];
}
