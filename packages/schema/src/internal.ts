// `tenon-orm/internal/schema`: what only the command needs of this package. It promises nothing.

export { holdsType } from './introspect.js';
export { decodeText } from './migrations/decode-text.js';
export { warningsIn } from './migrations/write-sql-file.js';
export { isSameList } from './model/names.js';
export { unquote } from './sql/tokens.js';
