import { Module } from '@nestjs/common';
import { TenonModule } from 'tenon-orm/nestjs';
import { AuthorsController } from './authors.controller.js';
import { BooksController } from './books.controller.js';
import { CatalogueService } from './catalogue.service.js';
import { Author, Book } from './entities.js';
import { StockService } from './stock.service.js';
import { TagRepository } from './tag.repository.js';

@Module({
  imports: [TenonModule.forFeature([Author, Book, TagRepository])],
  controllers: [AuthorsController, BooksController],
  providers: [CatalogueService, StockService],
  exports: [StockService],
})
export class CatalogueModule {}
