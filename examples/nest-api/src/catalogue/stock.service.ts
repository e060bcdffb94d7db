import { ConflictException, Injectable } from '@nestjs/common';
import { and, Repository } from 'tenon-orm';
import { InjectRepository } from 'tenon-orm/nestjs';
import { Book } from './entities.js';

@Injectable()
export class StockService {
  constructor(@InjectRepository(Book) private readonly books: Repository<Book>) {}

  /** Takes copies off the shelf, as part of the caller's transaction. */
  async take(id: number, quantity: number): Promise<Book> {
    // One statement tests and lowers the count, so two orders cannot both get the last copy. It raises the version too.
    const updated = await this.books
      .query()
      .where((book) => and(book.id.eq(id), book.stock.gte(quantity)))
      .update((book) => ({ stock: book.stock.minus(quantity) }));

    const book = await this.books.getOrThrow(id);
    if (updated > 0) return book;
    throw new ConflictException({
      statusCode: 409,
      code: 'OUT_OF_STOCK',
      message: `${book.title} has ${book.stock} in stock.`,
    });
  }
}
