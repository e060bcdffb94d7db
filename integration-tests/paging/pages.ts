import type { CursorPage, CursorRequest, Page, PageRequest } from 'tenon-orm';
import { expect } from 'vitest';

export interface Pageable<R> {
  page(request: PageRequest): Promise<Page<R>>;
  cursorPage(request: CursorRequest): Promise<CursorPage<R>>;
}

/** The items of every cursor page. Each page but the last has to be full, and only a first page may be empty. */
export async function byCursor<R>(query: Pageable<R>, pageSize = 1): Promise<R[]> {
  const found: R[] = [];
  let after: string | null = null;
  do {
    const { items, next }: CursorPage<R> = await query.cursorPage({ after, pageSize });
    if (next !== null) expect(items).toHaveLength(pageSize);
    if (after !== null) expect(items).not.toHaveLength(0);
    if (found.push(...items) > 200) throw new Error('The pages do not end.');
    after = next;
  } while (after !== null);
  return found;
}

/** The items of every numbered page. All the pages have to agree on the totals. */
export async function byNumber<R>(query: Pageable<R>, pageSize = 1): Promise<R[]> {
  const { items, total, pages } = await query.page({ page: 1, pageSize });
  for (let page = 2; page <= pages; page++) {
    const later = await query.page({ page, pageSize });
    expect([later.total, later.pages]).toEqual([total, pages]);
    items.push(...later.items);
  }
  expect(items).toHaveLength(total);
  return items;
}

/** Both kinds of page give these results in this order, one and two at a time. */
export async function expectPages(query: Pageable<unknown>, expected: unknown[], label?: string): Promise<void> {
  for (const pageSize of [1, 2]) {
    expect(await byCursor(query, pageSize), label).toEqual(expected);
    expect(await byNumber(query, pageSize), label).toEqual(expected);
  }
}
