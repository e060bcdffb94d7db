// `tenon-orm/internal/schema`: what only the command needs of this package. It promises nothing.

export { holdsType } from './introspect.js';
export { decodeText } from './migrations/decode-text.js';
export { isSameList } from './model/names.js';
export { unquote } from './sql/tokens.js';
