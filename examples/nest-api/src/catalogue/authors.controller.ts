import { Body, Controller, DefaultValuePipe, Get, Post, Query } from '@nestjs/common';
import { type Page, serialize } from 'tenon-orm';
import { checkedBody } from '../http/checked-body.js';
import { countingNumber } from '../http/counting-number.js';
import { NewAuthor } from './bodies.js';
import { CatalogueService } from './catalogue.service.js';

@Controller('authors')
export class AuthorsController {
  constructor(private readonly catalogue: CatalogueService) {}

  @Get()
  async list(@Query('page', new DefaultValuePipe(1), countingNumber) page: number): Promise<Page<object>> {
    const found = await this.catalogue.listAuthors(page);
    return { ...found, items: serialize(found.items) };
  }

  @Post()
  async add(@Body(checkedBody(NewAuthor)) author: NewAuthor): Promise<object> {
    return serialize(await this.catalogue.addAuthor(author));
  }
}
