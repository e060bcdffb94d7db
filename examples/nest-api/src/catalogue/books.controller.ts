import { Body, Controller, DefaultValuePipe, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { type Page, serialize } from 'tenon-orm';
import { checkedBody } from '../http/checked-body.js';
import { countingNumber } from '../http/counting-number.js';
import { BookEdit, NewBook } from './bodies.js';
import { BOOK_DETAILS, CatalogueService } from './catalogue.service.js';

@Controller('books')
export class BooksController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get()
  async list(@Query('page', new DefaultValuePipe(1), countingNumber) page: number): Promise<Page<object>> {
    const found = await this.catalogue.listBooks(page);
    return { ...found, items: serialize(found.items, BOOK_DETAILS) };
  }

  @Get(':id')
  async get(@Param('id', countingNumber) id: number): Promise<object> {
    return serialize(await this.catalogue.getBook(id), BOOK_DETAILS);
  }

  @Post()
  async add(@Body(checkedBody(NewBook)) fields: NewBook): Promise<object> {
    return serialize(await this.catalogue.addBook(fields), BOOK_DETAILS);
  }

  @Patch(':id')
  async edit(@Param('id', countingNumber) id: number, @Body(checkedBody(BookEdit)) edit: BookEdit): Promise<object> {
    return serialize(await this.catalogue.editBook(id, edit), BOOK_DETAILS);
  }

  @Delete(':id')
  @HttpCode(204)
  remove(@Param('id', countingNumber) id: number, @Query('version', countingNumber) version: number): Promise<void> {
    return this.catalogue.removeBook(id, version);
  }
}
