const DECLARATION = /^(export )?(?:abstract )?(?:class|interface|type|function|const|enum|namespace) ([\w$]+)/m;
// A call signature has no name, and its interface speaks for it.
const MEMBER =
  /^ +\/\/ .*\(undocumented\)\n +(?:(?:readonly|static|abstract|protected|get|set) )*(\[Symbol.+?\]|[\w$]+)/gm;

/** The exported names in a report, and their members, that API Extractor has marked as having no JSDoc. */
export function undocumentedIn(report) {
  // A name that a global has too is declared under another, and exported at the end.
  const aliases = new Map([...report.matchAll(/^export \{ (\S+) as (\S+) \}/gm)].map(([, own, name]) => [own, name]));
  const found = report.split(/^(?=\/\/ @public)/m).flatMap((text) => {
    const [, isExported, own] = DECLARATION.exec(text) ?? [];
    const name = isExported ? own : aliases.get(own);
    if (name === undefined) return [];
    // The base class explains these two for every error.
    const inherited = /^export class \w+ extends \w+Error\b/m.test(text) ? ['name', 'code'] : [];
    const members = [...text.matchAll(MEMBER)].map(([, member]) => member).filter((one) => !inherited.includes(one));
    return [...(/^.*\(undocumented\)/.test(text) ? [name] : []), ...members.map((member) => `${name}.${member}`)];
  });
  return [...new Set(found)];
}
