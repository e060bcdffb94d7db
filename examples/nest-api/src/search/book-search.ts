import { defineSearch } from 'tenon-orm/search';
import { Book } from '../catalogue/entities.js';

/** All that a client can filter, sort and export. The page offers a field as soon as it is listed here. */
export const bookSearch = defineSearch(Book, {
  fields: {
    title: { ignoreCase: true },
    author: { label: 'Written by', value: (book) => book.author.name, ignoreCase: true },
    format: true,
    tags: { value: (book) => book.tags.select((tag) => tag.name), ignoreCase: true },
    price: true,
    stock: { label: 'In stock' },
    addedAt: { label: 'Added' },
  },
  pageSize: 10,
  maxPageSize: 100,
});
