import { element } from './element.js';

const NUMERIC = ['integer', 'bigint', 'double', 'decimal'];

const classOf = ({ type }) => (NUMERIC.includes(type) ? 'number' : type);

export function headingOf(field, order, onSort) {
  const { name, label, sortable } = field;
  const content = sortable ? element('button', { type: 'button', id: `sort-${name}`, onclick: onSort }, label) : label;
  const heading = element('th', { scope: 'col', className: classOf(field) }, content);
  if (order?.field === name) heading.ariaSort = order.direction;
  return heading;
}

export function rowOf(item, fields, timeZone) {
  const cellOf = (field) => {
    const values = field.isList ? item[field.name] : [item[field.name]];
    const text = (values ?? []).map((value) => textOf(value, field, timeZone)).join(', ');
    return element('td', { className: classOf(field) }, text);
  };
  return element('tr', {}, ...fields.map(cellOf));
}

function textOf(value, { type }, timeZone) {
  if (value === null) return '';
  if (type !== 'timestamp') return String(value);
  // Swedish writes year-month-day, as a filter takes it. The zone is the one in which the search reads dates.
  return new Date(value).toLocaleString('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
}
