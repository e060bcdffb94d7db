const HIDDEN = '***';

/** Hides the password of every URL and connection string in a text. */
export function withoutPasswords(text: string): string {
  // Only where the whole URL is known can a password with a space in it be told from the words that follow.
  const known = [...process.argv, process.env.DATABASE_URL ?? ''].flatMap((one) => /:\/\/.*@/s.exec(one) ?? []);
  return known
    .reduce((rest, start) => rest.replaceAll(start, () => start.replace(/\s/g, '+')), text)
    .replace(/(:\/\/[^\s:/]*:)\S*@/g, `$1${HIDDEN}@`)
    .replace(/(password=)(?:'[^']*'|[^\s&]+)/gi, `$1${HIDDEN}`);
}
