import { Injectable } from '@nestjs/common';
import { type Page, Repository, Session } from 'tenon-orm';
import { InjectRepository, Transactional } from 'tenon-orm/nestjs';
import type { BookEdit, BookFields, NewAuthor, NewBook } from './bodies.js';
import { Author, Book, Tag } from './entities.js';
import { TagRepository } from './tag.repository.js';

/** What is loaded and sent with a book. */
export const BOOK_DETAILS = { author: true, tags: true } as const;

const PAGE_SIZE = 20;

/** A singleton. Each call on its repositories or its session goes to the session of the current request. */
@Injectable()
export class CatalogueService {
  constructor(
    @InjectRepository(Author) private readonly authors: Repository<Author>,
    @InjectRepository(Book) private readonly books: Repository<Book>,
    private readonly tags: TagRepository,
    private readonly session: Session,
  ) {}

  listAuthors(page: number): Promise<Page<Author>> {
    return this.authors
      .query()
      .orderBy((author) => author.id)
      .page({ page, pageSize: PAGE_SIZE });
  }

  @Transactional()
  async addAuthor({ name }: NewAuthor): Promise<Author> {
    const author = Object.assign(new Author(), { name });
    this.authors.save(author);
    return author;
  }

  listBooks(page: number): Promise<Page<Book>> {
    return this.books
      .query()
      .include(BOOK_DETAILS)
      .orderBy((book) => book.id)
      .page({ page, pageSize: PAGE_SIZE });
  }

  getBook(id: number): Promise<Book> {
    return this.books.getOrThrow(id, { include: BOOK_DETAILS });
  }

  @Transactional()
  async addBook(fields: NewBook): Promise<Book> {
    const book = await this.fill(new Book(), fields);
    this.books.save(book);
    return book;
  }

  @Transactional()
  async editBook(id: number, { version, ...fields }: BookEdit): Promise<Book> {
    const book = await this.fill(await this.getBook(id), fields);
    // The commit fails unless the row still has this version.
    book.version = version;
    // Tags are rows of another table. Changing the book's own row too makes an edit of tags alone raise the version.
    book.updatedAt = new Date();
    return book;
  }

  @Transactional()
  async removeBook(id: number, version: number): Promise<void> {
    this.books.remove(await this.books.getOrThrow(id), { version });
  }

  private async fill(book: Book, { authorId, tags, ...columns }: BookFields): Promise<Book> {
    if (authorId !== undefined) book.author = await this.authors.getOrThrow(authorId);
    if (tags !== undefined) book.tags = await this.findOrAddTags(tags);
    return Object.assign(book, columns);
  }

  private async findOrAddTags(names: readonly string[]): Promise<Tag[]> {
    // Two requests may bring the same new tags. An upsert lets both pass, and one order keeps them from deadlock.
    const rows = names.toSorted().map((name) => ({ name }));
    await this.session.upsert(Tag, rows, { on: 'name', update: [] });
    return this.tags.named(names);
  }
}
