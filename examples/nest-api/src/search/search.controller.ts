import { BadRequestException, Body, Controller, Get, HttpCode, Param, Post, type StreamableFile } from '@nestjs/common';
import { Orm, type Query, Session } from 'tenon-orm';
import type { SearchDescription } from 'tenon-orm/search';
import { Book } from '../catalogue/entities.js';
import { download } from '../http/download.js';
import { UrlParameters } from '../http/url-parameters.js';
import { bookSearch } from './book-search.js';

const FILES = [
  // Excel reads UTF-8 only after a byte-order mark.
  { format: 'csv', bom: true, type: 'text/csv; charset=utf-8' },
  { format: 'tsv', bom: true, type: 'text/tab-separated-values; charset=utf-8' },
  { format: 'jsonl', bom: false, type: 'application/jsonl; charset=utf-8' },
] as const;

/** The search checks each request. TenonExceptionFilter answers a wrong one with 400 and its problems. */
@Controller('search')
export class SearchController {
  constructor(
    private readonly orm: Orm,
    private readonly session: Session,
  ) {}

  @Get('books/fields')
  describe(): SearchDescription {
    return bookSearch.describe(this.orm);
  }

  @Get('books')
  searchByUrl(@UrlParameters() request: URLSearchParams): Promise<object> {
    return bookSearch.run(this.books(), request);
  }

  @Post('books')
  @HttpCode(200)
  searchByBody(@Body() request: unknown): Promise<object> {
    // A body of another type is not read, and would pass for a request with no conditions.
    if (request === undefined) throw new BadRequestException('Send a JSON object, as application/json.');
    return bookSearch.run(this.books(), request);
  }

  // The kind of file is in the path, since a parameter such as `format=hardback` is a condition.
  @Get('books.:extension')
  export(@Param('extension') extension: string, @UrlParameters() request: URLSearchParams): Promise<StreamableFile> {
    const file = FILES.find(({ format }) => format === extension);
    if (!file) throw new BadRequestException('Ask for books.csv, books.tsv or books.jsonl.');
    const { format, bom, type } = file;
    return download(bookSearch.export(this.books(), request, { format, bom }), `books.${format}`, type);
  }

  /** A request can only narrow this query. A condition on who may see what belongs here. */
  private books(): Query<Book> {
    return this.session.query(Book).orderBy((book) => book.id);
  }
}
