import { isUint8Array } from 'node:util/types';
import { type ColumnType, columnType, expected, type TypeOptions } from './column-type.js';

export function bytesType(options: TypeOptions): ColumnType<Uint8Array> {
  return columnType('bytes', options, {
    encode(value: unknown): Uint8Array {
      if (!isUint8Array(value)) throw expected('a Uint8Array', value);
      return new Uint8Array(value);
    },
    decode: (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes),
    same: (next: Uint8Array, current: Uint8Array): boolean => Buffer.compare(next, current) === 0,
  });
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('hex');
}
