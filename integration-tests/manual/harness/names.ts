import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript-5';

export const parse = (code: string): ts.SourceFile =>
  ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);

export function descendants(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return nodes;
}

/** The identifiers that may refer to something outside the code. */
export function freeNames(file: ts.SourceFile): string[] {
  const declared = new Set(file.statements.flatMap(declaredBy));
  const isReference = ({ parent, pos }: ts.Identifier) =>
    ts.isShorthandPropertyAssignment(parent) || (parent as ts.NamedDeclaration).name?.pos !== pos;
  const used = descendants(file).filter(ts.isIdentifier).filter(isReference);
  return [...new Set(used.map((node) => node.text))].filter((name) => !declared.has(name));
}

function declaredBy(node: ts.Node): string[] {
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredBy);
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node) || ts.isNamedImports(node))
    return node.elements.flatMap(declaredBy);
  const clause = ts.isImportDeclaration(node) ? node.importClause : undefined;
  const parts = clause ? [clause.name, clause.namedBindings] : [(node as ts.NamedDeclaration).name];
  return parts.flatMap((part) => (part ? declaredBy(part) : []));
}

/** The names that a module exports, through its `export *` too. `path` ends in .js, as an import does. */
export function exportsOf(path: string): string[] {
  const source = ['.ts', '.d.ts'].map((ending) => path.replace(/\.js$/, ending)).find(existsSync);
  if (!source) return [];
  return parse(readFileSync(source, 'utf8')).statements.flatMap((node) => {
    if (!ts.isExportDeclaration(node)) return isExported(node) ? declaredBy(node) : [];
    if (!node.exportClause) return exportsOf(join(dirname(path), (node.moduleSpecifier as ts.StringLiteral).text));
    return ts.isNamedExports(node.exportClause)
      ? node.exportClause.elements.map((element) => element.name.text)
      : [node.exportClause.name.text];
  });
}

function isExported(node: ts.Statement): boolean {
  return ts.canHaveModifiers(node) && !!node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
}
