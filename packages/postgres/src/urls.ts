export function isUrl(source: unknown): source is string {
  return typeof source === 'string' && /^(?:postgres(?:ql)?:\/\/|socket:|\/)/i.test(source);
}

/** What an environment variable that is not set turns into. */
export function isMissing(source: unknown): boolean {
  return source === undefined || source === null || (typeof source === 'string' && source.trim() === '');
}

/**
 * A bare `/`, `?` or `#` in a password can leave a URL that parses, with parts of the password as its host, port or
 * database, which errors then repeat. The sign of it is an `@` beyond the host, other than in a parameter's value.
 */
export function isMalformed(url: string): boolean {
  if (!/^postgres/i.test(url)) return false;
  // pg lets the host be empty, for a socket that a parameter names.
  const parsable = [url, url.replace('@/', '@host/')].find((one) => URL.canParse(one));
  if (parsable === undefined) return true;
  const { pathname, searchParams, hash } = new URL(parsable);
  // A database's own name may hold an `@`, but hardly with a port or another path after it.
  return /@.*[:/]/.test(pathname) || [hash, ...searchParams.keys()].some((part) => part.includes('@'));
}
