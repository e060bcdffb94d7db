import { plainName } from '../definition.js';
import { isObject, partsOf, textIn } from './json-parts.js';
import type { Problems } from './problems.js';
import { readOrder, readSelect, readTest, readTree } from './read-json.js';
import { arityOf, comparisonNamed, type ReadRequest, type Written } from './request.js';

const PARTS = ['select', 'where', 'search', 'orderBy', 'page', 'pageSize', 'after'] as const;

type Part = (typeof PARTS)[number];

const WHOLE = { path: '' };

/** Reads a request that came as an object, as JSON text or bytes, or as the parameters of a URL. */
export function readRequest(given: unknown, problems: Problems): ReadRequest {
  const request: ReadRequest = {
    select: undefined,
    where: [],
    search: undefined,
    orderBy: [],
    page: undefined,
    pageSize: undefined,
    after: undefined,
  };
  if (given instanceof URLSearchParams) readParameters(given, request, problems);
  else {
    const body = bodyOf(given, problems);
    const parts = partsOf(body, '', PARTS, problems);
    for (const name of PARTS) if (parts[name]) readPart(name, parts[name], request, problems);
  }
  if (request.after !== undefined && request.page !== undefined)
    problems.add(
      { path: 'page' },
      'A request asks for a numbered page, or for the one after a cursor. Send "page" or "after".',
    );
  return request;
}

/** The object that a body holds. No body at all is an empty request. */
export function bodyOf(given: unknown, problems: Problems): Record<string, unknown> {
  let body: unknown = given ?? {};
  if (body instanceof Uint8Array || typeof body === 'string') {
    problems.limit('maxRequestLength', body.length, WHOLE);
    body = parseJson(body, WHOLE.path, problems);
  }
  if (isObject(body)) return body;
  if (body !== undefined) problems.add(WHOLE, 'A request is a JSON object, such as { "where": "year >= 1970" }.');
  return {};
}

function parseJson(source: string | Uint8Array, path: string, problems: Problems): unknown {
  try {
    // Trimming takes a byte-order mark too.
    const text = (typeof source === 'string' ? source : decode(source)).trim();
    return text === '' ? {} : JSON.parse(text);
  } catch {
    return problems.add(
      { path },
      'This is not valid JSON. Check its quotes, commas and brackets, and send it as UTF-8.',
    );
  }
}

function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8', { fatal: true }).decode(
    bytes,
  );
}

function readPart(name: Part, written: Written<unknown>, request: ReadRequest, problems: Problems): void {
  const { given } = written;
  if (typeof given === 'string') problems.limit('maxTextLength', given.length, written);
  // A form sends its empty boxes too.
  if (given === null || (typeof given === 'string' && given.trim() === '')) {
    if (name === 'after') request.after = null;
    return;
  }
  if (name === 'select') request.select = [...(request.select ?? []), ...readSelect(written, problems)];
  else if (name === 'orderBy') request.orderBy.push(...readOrder(written, problems));
  else if (name === 'search') request.search = textIn(written, 'the term to look for', problems);
  else if (name === 'after') request.after = textIn(written, 'the "next" of the page before', problems)?.given.trim();
  else if (name !== 'where') request[name] = readCount(name, written, problems);
  else {
    const tree = typeof given === 'string' && /^\s*[{[]/.test(given) ? parseJson(given, written.path, problems) : given;
    if (tree !== undefined) request.where.push(readTree({ ...written, given: tree }, 1, problems));
  }
  problems.limit('maxListLength', Math.max(request.select?.length ?? 0, request.orderBy.length), written);
}

function readCount(name: 'page' | 'pageSize', written: Written<unknown>, problems: Problems): number | undefined {
  const { given } = written;
  const count = typeof given === 'string' && /^\d+$/.test(given.trim()) ? Number(given) : given;
  if (!Number.isSafeInteger(count) || (count as number) < 1)
    return problems.add(written, 'Expected a whole number, 1 or more.');
  if (name === 'pageSize') problems.limit('maxPageSize', count as number, written);
  return count as number;
}

/** Beside the parts of a request, `year=1970` and `year[gte]=1970` are conditions. A repeated name gives a list. */
function readParameters(parameters: URLSearchParams, request: ReadRequest, problems: Problems): void {
  problems.limit('maxListLength', parameters.size - problems.limits.maxConditions, WHOLE);
  const tests = new Map<string, { key: string; values: string[] }>();
  const seen = new Set<Part>();
  for (const [written, given] of parameters) {
    problems.countText(written, WHOLE);
    // Many HTTP clients write a list as `year[]=1&year[]=2`.
    const key = written.trim().replace(/\[\]$/, '');
    const name = PARTS.find((part) => part.toLowerCase() === key.toLowerCase());
    if (!name) tests.get(plainName(key))?.values.push(given) ?? tests.set(plainName(key), { key, values: [given] });
    else if (seen.has(name) && !['select', 'where', 'orderBy'].includes(name))
      problems.add({ path: name }, `"${name}" is given twice. Keep one.`);
    else readPart(name, { path: name, given }, request, problems);
    if (name) seen.add(name);
  }

  for (const { key, values } of tests.values()) {
    const path = key.slice(0, 100);
    problems.countConditions(1, { path });
    const [, field = key, op = values.length > 1 ? 'in' : 'eq'] = /^([^[]*)\[([^[\]]+)\]$/.exec(key) ?? [];
    const arity = arityOf(comparisonNamed(op) ?? 'eq');
    const value = arity === 'list' || values.length > 1 ? values : values[0];
    const test = readTest(
      { field: { path, given: field }, op: { path, given: op }, value: { path, given: value } },
      path,
      problems,
    );
    if (test) request.where.push(test);
  }
}
