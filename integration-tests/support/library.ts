import {
  Column,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  Unique,
  Version,
} from 'tenon-orm';
import { make } from './database.js';

@Entity('author')
export class Author {
  @PrimaryKey() id!: number;
  @Column() name!: string;
  @Column('text', { unique: true }) email!: string;
  @OneToMany(
    () => Book,
    (b) => b.author,
    { orphanRemoval: true },
  )
  books: Book[] = [];
}

@Entity('tag')
export class Tag {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @ManyToMany(
    () => Book,
    (b) => b.tags,
  )
  books?: Book[];
}

@Entity('book')
@Unique<Book>((b) => [b.author, b.title])
export class Book {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year: number | null = null;
  @Column('decimal', { precision: 10, scale: 2 }) price!: string;
  @Version() version!: number;
  @ManyToOne(() => Author) author!: Relation<Author>;
  @ManyToOne(() => Author, { nullable: true }) editor?: Relation<Author> | null;
  @ManyToMany(() => Tag) tags: Tag[] = [];
}

export const library = [Author, Book, Tag];

export function author(name: string, books: Book[] = []): Author {
  return make(Author, { name, email: `${name.toLowerCase()}@example.com`, books });
}

export function book(title: string, values: Partial<Book> = {}): Book {
  return make(Book, { title, price: '10.00', ...values });
}

export function tag(name: string): Tag {
  return make(Tag, { name });
}
