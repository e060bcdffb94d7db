import { MigrationError } from 'tenon-orm';

/**
 * Reads a file as editors and shells save it. Every line ends in LF, so that a migration does the same, and has the same
 * checksum, in any checkout.
 */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = decode(bytes);
  if (text === undefined || text.includes('\0'))
    throw new MigrationError(`${file} is neither UTF-8 nor UTF-16, so its letters would be misread. Save it as UTF-8.`);
  return text.replace(/\r\n?/g, '\n');
}

function decode(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero beside its first letter.
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
