/** Any text between quotes. What Mermaid would read as syntax or markup becomes one of its character codes. */
export function quoted(text: string): string {
  // "direction TB" is a statement wherever it stands on a line, and an underscore at the edge of a word is emphasis.
  const special = /[^\p{L}\p{M}\p{N}_ .,]|(?<=direction) |(?<![\p{L}\p{N}_])_|^ | $/giu;
  return `"${text.replace(special, (character) => `#${character.codePointAt(0)};`)}"`;
}

/** The nearest that Mermaid takes as the name or type of an attribute, which cannot be quoted. */
export function word(text: string): string {
  const plain = text.replace(/[^\w\u00c0-\u1fff\u3040-\ud7ff]|\s/gu, '_');
  return /^(?:\d|(?:pk|fk|uk)\b)/i.test(plain) ? `_${plain}` : plain;
}
