import { Injectable } from '@nestjs/common';
import { MinLength } from 'class-validator';
import { Column, Entity, from, PrimaryKey, type Repository, type Session } from 'tenon-orm';
import { InjectRepository, InjectSession, Transactional } from 'tenon-orm/nestjs';
import { defineSearch } from 'tenon-orm/search';

declare module 'tenon-orm' {
  interface SessionContext {
    shelf?: number;
  }
}

@Entity('book')
export class Book {
  @PrimaryKey('integer') id!: number;
  @Column('text') @MinLength(1) title!: string;
}

export const titles = from(Book)
  .where((book) => book.id.gt(0))
  .select((book) => ({ title: book.title }));

export const bookSearch = defineSearch(Book, { fields: { title: true } });

@Injectable()
export class Library {
  constructor(
    @InjectRepository(Book) private readonly books: Repository<Book>,
    @InjectSession() private readonly session: Session,
  ) {}

  @Transactional()
  async add(title: string): Promise<void> {
    this.books.save(Object.assign(new Book(), { title }));
  }

  /** Never called. Each line shows that a type has not turned into `any`. */
  mistakes(): unknown[] {
    return [
      // @ts-expect-error
      this.session.query(Book).where((book) => book.id.gt('one')),
      // @ts-expect-error
      this.session.context.shelf satisfies string | undefined,
      // @ts-expect-error
      defineSearch(Book, { fields: ['year'] }),
    ];
  }
}
