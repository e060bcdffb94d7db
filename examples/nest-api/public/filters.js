import { element } from './element.js';

/** In the order of the menu. */
const COMPARISONS = {
  contains: 'contains',
  eq: 'is',
  ne: 'is not',
  startsWith: 'starts with',
  endsWith: 'ends with',
  like: 'matches pattern',
  gt: 'is more than',
  gte: 'is at least',
  lt: 'is less than',
  lte: 'is at most',
  between: 'is between',
  in: 'is one of',
  notIn: 'is none of',
  isNull: 'is empty',
  isNotNull: 'is not empty',
};
const VALUE_COUNTS = { isNull: 0, isNotNull: 0, between: 2 };
const HINTS = { date: 'yyyy-mm-dd', timestamp: 'yyyy-mm-dd', time: 'hh:mm' };

/** One line of the form: a field, one of its comparisons, and the values that this takes. */
export class Filter {
  #fields;
  #field = element('select', { ariaLabel: 'Field', onchange: () => this.#drawComparisons() });
  #op = element('select', { ariaLabel: 'Comparison', onchange: () => this.#drawValues() });
  #values = element('span', { className: 'line' });
  #more = element('button', { type: 'button', onclick: () => this.#addValue().focus() }, 'Add a value');

  constructor(fields, onRemove) {
    this.#fields = fields;
    this.#field.append(...fields.map(({ name, label }) => new Option(label, name)));
    const remove = element('button', { type: 'button', onclick: onRemove }, 'Remove');
    const parts = [this.#field, this.#op, this.#values, this.#more, remove];
    this.line = element('div', { className: 'line filter', role: 'group', ariaLabel: 'Filter' }, ...parts);
    this.#drawComparisons();
  }

  get field() {
    return this.#fields[this.#field.selectedIndex];
  }

  /** Values go as they were typed. The server converts them, and says what is wrong. */
  get condition() {
    const op = this.#op.value;
    const values = this.#typed();
    // An empty box in a list is a value that was added and then not wanted.
    if (this.#takesList) return { field: this.field.name, op, value: values.filter((value) => value !== '') };
    return { field: this.field.name, op, value: op === 'between' ? values : values[0] };
  }

  focus() {
    this.#field.focus();
  }

  mark(isInvalid) {
    for (const box of this.#values.children) box.ariaInvalid = String(isInvalid);
  }

  get #takesList() {
    return this.#op.value === 'in' || this.#op.value === 'notIn';
  }

  #typed() {
    return [...this.#values.children].map((box) => box.value);
  }

  #drawComparisons() {
    const offered = Object.entries(COMPARISONS).filter(([op]) => this.field.comparisons.includes(op));
    this.#op.replaceChildren(...offered.map(([op, words]) => new Option(words, op)));
    this.#values.replaceChildren();
    this.#drawValues();
  }

  #drawValues() {
    const typed = this.#typed();
    const count = this.#takesList ? typed.length || 1 : (VALUE_COUNTS[this.#op.value] ?? 1);
    this.#values.replaceChildren();
    for (let i = 0; i < count; i++) this.#addValue(typed[i]);
    this.#more.hidden = !this.#takesList;
  }

  #addValue(value) {
    const { type, choices = type === 'boolean' ? ['true', 'false'] : undefined } = this.field;
    const box = choices
      ? element('select', {}, ...choices.map((choice) => new Option(choice, choice)))
      : element('input', { placeholder: HINTS[type] ?? '' });
    box.ariaLabel = `Value ${this.#values.children.length + 1}`;
    if (value !== undefined) box.value = value;
    this.#values.append(box);
    return box;
  }
}
