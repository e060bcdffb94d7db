import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RESULT } from './results.js';

export const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));

/** A Markdown page, or the JSDoc of the source. Its name is also that of its fixture. */
export interface Page {
  readonly name: string;
  readonly examples: readonly Example[];
}

export interface Example {
  readonly path: string;
  /** The line of `path` that holds the first line of the code. */
  readonly line: number;
  readonly code: string;
  /** The words of the `<!-- example: … -->` comment above the block. */
  readonly settings: readonly string[];
  /** A text or sql block that follows at once. */
  readonly output?: { readonly language: string; readonly line: number; readonly text: string };
}

const FENCE =
  /^(?:[ \t]*<!-- example: (?<settings>[^\n]*?) -->\s*\n)?(?<indent>[ \t>]*)(?<fence>`{3,}|~{3,}) *(?<language>\w*)[^\n]*\n(?<body>.*?)^[ \t>]*\k<fence>[ \t]*$/dgms;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

export function parsePage(path: string, markdown: string): Page {
  const blocks = [...markdown.matchAll(FENCE)].map((match) => {
    const { settings, indent, language, body } = match.groups as Record<string, string>;
    return {
      settings: settings?.split(/\s+/) ?? [],
      language: language.toLowerCase(),
      text: body.replace(new RegExp(`^[ \\t>]{0,${indent.length}}`, 'gm'), '').trimEnd(),
      line: lineAt(markdown, match.indices?.groups?.body[0] ?? 0),
      start: match.index,
      end: match.index + match[0].length,
    };
  });
  const examples = blocks.flatMap(({ language, line, text, settings, end }, index) => {
    // A shown result makes any block an example, so that another label cannot spare it the check.
    if (!/^([cm]?ts|tsx|typescript)$/.test(language) && text.search(RESULT) < 0) return [];
    const next = blocks[index + 1];
    const isOutput = next && /^(text|sql)$/.test(next.language) && markdown.slice(end, next.start).trim() === '';
    return [{ path, line, code: text, settings, output: isOutput ? next : undefined }];
  });
  return { name: basename(path, '.md').toLowerCase(), examples };
}

export function parseJsDoc(path: string, source: string): Example[] {
  return [...source.matchAll(/^ *\* @example.*\n((?: *\*(?!\/| @(?:param|returns|throws|see|example)\b).*\n)+)/gm)].map(
    (match) => ({
      path,
      line: lineAt(source, match.index) + 1,
      code: match[1].replace(/^ *\* ?(```.*)?/gm, '').trimEnd(),
      settings: [],
    }),
  );
}

export function readPages(): Page[] {
  const read = (path: string) => readFileSync(join(REPOSITORY, path), 'utf8').replaceAll('\r\n', '\n');
  const list = (folder: string, pattern: RegExp, recursive = false) =>
    readdirSync(join(REPOSITORY, folder), { recursive, encoding: 'utf8' })
      .filter((file) => pattern.test(file))
      .map((file) => join(folder, file));
  const sources = list('packages', /^[^.]+$/).flatMap((folder) => list(join(folder, 'src'), /(?<!\.test)\.ts$/, true));
  return [
    ...[...list('.', /\.md$/), ...list('docs', /\.md$/)].map((path) => parsePage(path, read(path))),
    { name: 'jsdoc', examples: sources.flatMap((path) => parseJsDoc(path, read(path))) },
  ];
}
