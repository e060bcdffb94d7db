import { element } from './element.js';
import { Filter } from './filters.js';
import { headingOf, rowOf } from './table.js';

const ROUTE = 'search/books';

const byId = (id) => document.getElementById(id);
const { fields, timeZone } = await answerOf(`${ROUTE}/fields`).catch((error) => {
  report(error, []);
  throw error;
});
const filters = new Set();

/** The latest request, which may still be on its way. `sent` are the filters that a problem's path can point to. */
let asked = { search: '', where: undefined, sent: [], order: undefined, page: 1 };
/** What the table shows, and so what a download holds. */
let shown = { request: asked, columns: fields.filter((field) => field.selectable), pages: 0 };
let pending;

const checkboxes = new Map(
  shown.columns.map((field) => [field, element('input', { type: 'checkbox', checked: true })]),
);

async function answerOf(url, signal) {
  const response = await fetch(url, { signal });
  const body = await response.json().catch(() => ({ message: `The server answered ${response.status}.` }));
  if (!response.ok) throw Object.assign(new Error(body.message), { problems: body.problems });
  return body;
}

function parametersOf({ search, where, order }, columns) {
  const parameters = new URLSearchParams({ select: columns.map(({ name }) => name).join() });
  if (search) parameters.set('search', search);
  if (where) parameters.set('where', JSON.stringify(where));
  if (order) parameters.set('orderBy', `${order.field} ${order.direction === 'ascending' ? 'asc' : 'desc'}`);
  return parameters;
}

async function load(changes) {
  // A slow answer must not replace a later one.
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  asked = { ...asked, ...changes };
  const { sent } = asked;
  const columns = [...checkboxes.keys()].filter((field) => checkboxes.get(field).checked);
  byId('results').ariaBusy = 'true';
  try {
    const { items, total, pages } = await answerOf(
      `${ROUTE}?${parametersOf(asked, columns)}&page=${asked.page}`,
      signal,
    );
    shown = { request: asked, columns, pages };
    draw(items, total);
    report(undefined, sent);
  } catch (error) {
    if (signal.aborted) return;
    // A refused filter stays in the request until it is mended, so that a sort cannot make it look accepted.
    if (!error.problems) asked = shown.request;
    report(error, sent);
  }
  byId('results').ariaBusy = 'false';
}

function draw(items, total) {
  const { request, columns, pages } = shown;
  const focused = document.activeElement.id;
  byId('head').replaceChildren(...columns.map((field) => headingOf(field, request.order, () => sortBy(field))));
  // The headings are new elements, and the keyboard was perhaps on an old one.
  if (focused.startsWith('sort-')) byId(focused)?.focus();
  byId('rows').replaceChildren(...items.map((item) => rowOf(item, columns, timeZone)));
  byId('status').textContent = total === 0 ? 'Nothing matches' : `Page ${request.page} of ${pages}, ${total} in all`;
  // A button with `disabled` would drop the keyboard's focus.
  byId('previous').ariaDisabled = String(request.page <= 1);
  byId('next').ariaDisabled = String(request.page >= pages);
  drawLink();
}

function drawLink() {
  byId('download').href = `${ROUTE}.${byId('file').value}?${parametersOf(shown.request, shown.columns)}`;
}

function report(error, sent) {
  const problems = error ? (error.problems ?? [{ path: '', message: error.message }]) : [];
  const filterAt = (path) => sent[/^where\.\w+\[(\d+)\]/.exec(path)?.[1]];
  for (const filter of sent) filter.mark(problems.some(({ path }) => filterAt(path) === filter));
  const lines = problems.map(({ path, message }) => [filterAt(path)?.field.label, message].filter(Boolean).join(': '));
  byId('problems').replaceChildren(...lines.map((line) => element('p', {}, line)));
}

function sortBy({ name }) {
  const isReversal = asked.order?.field === name && asked.order.direction === 'ascending';
  load({ order: { field: name, direction: isReversal ? 'descending' : 'ascending' }, page: 1 });
}

function addFilter() {
  const filterable = fields.filter(({ comparisons }) => comparisons.length > 0);
  const filter = new Filter(filterable, () => {
    filters.delete(filter);
    filter.line.remove();
    byId('add').focus();
    byId('form').requestSubmit();
  });
  filters.add(filter);
  byId('filters').append(filter.line);
  filter.focus();
}

for (const [{ label }, box] of checkboxes) {
  byId('columns').append(element('label', {}, box, ` ${label}`));
  box.onchange = () => {
    // The last column stays, since an empty `select` asks for them all.
    if ([...checkboxes.values()].some(({ checked }) => checked)) load({});
    else box.checked = true;
  };
}
const searchable = fields.filter((field) => field.searchable);
byId('term').placeholder = searchable.map(({ label }) => label).join(', ');
byId('add').onclick = addFilter;
byId('file').onchange = drawLink;
byId('previous').onclick = () => void (asked.page > 1 && load({ page: asked.page - 1 }));
byId('next').onclick = () => void (asked.page < shown.pages && load({ page: asked.page + 1 }));
byId('form').onsubmit = (event) => {
  event.preventDefault();
  const sent = [...filters];
  const where = sent.length > 0 ? { [byId('join').value]: sent.map(({ condition }) => condition) } : undefined;
  load({ search: byId('term').value, where, sent, page: 1 });
};
await load({});
