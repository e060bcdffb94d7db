import { BadValue, type ColumnType, columnType, expected, type TypeOptions } from './column-type.js';

export function integerType(options: TypeOptions): ColumnType<number> {
  const bits = options.bits ?? 32;
  const bound = 2 ** (bits - 1);
  return columnType('integer', options, {
    encode(value: unknown): number {
      if (typeof value !== 'number') throw expected('a number', value);
      if (!Number.isInteger(value)) throw new BadValue("Expected a whole number. Round it, or use the type 'double'.");
      if (!Number.isSafeInteger(value))
        throw new BadValue("The number is too large to be exact. Use the type 'bigint'.");
      // Adding zero turns -0 into 0.
      return value + 0;
    },
    fit(value: number): void {
      if (value < -bound || value >= bound) {
        throw new BadValue(`The number does not fit in ${bits} bits. For a wider column, add { bits: 64 }.`);
      }
    },
  });
}

export function doubleType(options: TypeOptions): ColumnType<number> {
  return columnType('double', options, {
    encode(value: unknown): number {
      if (typeof value !== 'number') throw expected('a number', value);
      if (!Number.isFinite(value)) throw new BadValue(`Expected a finite number, but got ${value}.`);
      return value + 0;
    },
  });
}

export function bigintType(options: TypeOptions): ColumnType<bigint> {
  return columnType('bigint', options, {
    encode(value: unknown): bigint {
      if (typeof value !== 'bigint') throw expected('a bigint, such as 1n', value);
      if (BigInt.asIntN(64, value) !== value)
        throw new BadValue("The number does not fit in 64 bits. Use the type 'decimal'.");
      return value;
    },
  });
}

export function booleanType(options: TypeOptions): ColumnType<boolean> {
  return columnType('boolean', options, {
    encode(value: unknown): boolean {
      if (typeof value !== 'boolean') throw expected('true or false', value);
      return value;
    },
  });
}
