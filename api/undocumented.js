const DECLARATION = /^(export )?(?:abstract )?(?:class|interface|type|function|const|enum|namespace) ([\w$]+)/m;
// A call signature has no name, and its interface speaks for it. A deprecation has its text in the tag.
const MEMBER =
  /^ +\/\/ (?!@deprecated).*\(undocumented\)\n +(?:(?:readonly|static|abstract|protected|get|set) )*(\[Symbol.+?\]|[\w$]+)/gm;

/** The exported names in a report, and their own and inherited members, that API Extractor marked as having no JSDoc. */
export function undocumentedIn(report) {
  // A name that a global has too is declared under another, and exported at the end.
  const aliases = new Map([...report.matchAll(/^export \{ (\S+) as (\S+) \}/gm)].map(([, own, name]) => [own, name]));
  const declarations = report.split(/^(?=\/\/ @public)/m).flatMap((text) => {
    const [, isExported, own] = DECLARATION.exec(text) ?? [];
    return own === undefined ? [] : [{ text, own, name: isExported ? own : aliases.get(own) }];
  });
  const exported = declarations.filter(({ name }) => name !== undefined);
  const visible = new Set(exported);
  for (const { text } of visible) {
    const heading = /^(?:export )?(?:abstract )?(?:class|interface) .*/m.exec(text)?.[0] ?? '';
    const bases =
      withoutTypeArguments(heading)
        .split(' extends ')[1]
        ?.match(/[\w$]+/g) ?? [];
    for (const one of declarations) if (bases.includes(one.own)) visible.add(one);
  }
  const names = exported.filter(({ text }) => /^.*\(undocumented\)/.test(text)).map(({ name }) => name);
  return [...new Set([...names, ...[...visible].flatMap(undocumentedMembers)])];
}

function undocumentedMembers({ text, own, name = own }) {
  // The base class explains these two for every error.
  const inherited = /^(?:export )?class \w+ extends \w+Error\b/m.test(text) ? ['name', 'code'] : [];
  const members = [...text.matchAll(MEMBER)].map(([, member]) => member);
  return members.filter((member) => !inherited.includes(member)).map((member) => `${name}.${member}`);
}

function withoutTypeArguments(text) {
  const shorter = text.replaceAll('=>', '').replace(/<[^<>]*>/g, '');
  return shorter === text ? text : withoutTypeArguments(shorter);
}
