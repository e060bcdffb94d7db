import { camelCase, pascalCase, type Words } from '../words.js';

/** What an entity's file imports, or what the code that a compiler emits for it reads. */
const IN_SCOPE = [
  ...['Check', 'Column', 'Entity', 'Index', 'PrimaryKey', 'Relation', 'Unique'],
  ...['ManyToMany', 'ManyToOne', 'OneToMany', 'OneToOne'],
  ...['Array', 'BigInt', 'Boolean', 'Date', 'Error', 'Function', 'Number', 'Object', 'Promise', 'Reflect', 'String'],
  ...['Symbol', 'TypeError', 'Uint8Array', 'WeakMap'],
];

/** The file of the enums, and the names that Windows keeps for devices. */
const NO_FILES = ['Enums', 'Aux', 'Con', 'Nul', 'Prn', ...[...'0123456789'].flatMap((n) => [`Com${n}`, `Lpt${n}`])];

interface Style {
  readonly write: (words: Words) => string;
  /** Equal for two names that cannot stand side by side. */
  readonly fold: (name: string) => string;
  readonly reserved: readonly string[];
  /** Follows a name that is reserved. */
  readonly suffix: string;
}

/** Gives out identifiers that differ from each other. */
export class Namespace {
  readonly #style: Style;
  readonly #reserved: ReadonlySet<string>;
  readonly #taken = new Set<string>();

  private constructor(style: Style) {
    this.#style = style;
    this.#reserved = new Set(style.reserved.map(style.fold));
  }

  /** A class names its file, so two must differ by more than their case. */
  static ofClasses(): Namespace {
    return new Namespace({
      write: (words) => pascalCase(words, 'table'),
      fold: (name) => name.normalize('NFKC').toUpperCase(),
      reserved: [...IN_SCOPE, ...NO_FILES],
      suffix: 'record',
    });
  }

  static ofProperties(): Namespace {
    return new Namespace({
      write: (words) => camelCase(words, 'column'),
      fold: (name) => name,
      reserved: [...Object.getOwnPropertyNames(Object.prototype), 'then'],
      suffix: 'value',
    });
  }

  /** Takes the first choice that is free, or else the first with a number. */
  claim(...choices: readonly Words[]): string {
    const { write, fold, suffix } = this.#style;
    const names = choices.map((words) => write(this.#reserved.has(fold(write(words))) ? [...words, suffix] : words));
    const isFree = (name: string): boolean => !this.#taken.has(fold(name)) && !this.#reserved.has(fold(name));
    let name = names.find(isFree);
    for (let n = 2; name === undefined; n++) name = [names[0] + n].find(isFree);
    this.#taken.add(fold(name));
    return name;
  }
}
