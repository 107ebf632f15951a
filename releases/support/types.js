// Type-checks today's declarations against a release's.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** Programs get these from the package and hand them back, and never make one. So they may gain members. */
const HANDLES = ['Shufflebook', 'SparkContext', 'Rdd', 'Broadcast', 'Accumulator', 'Partitioner'];

// An optional property can vanish without harm to assignability, but a program that names it no longer compiles.
const PATHS = `
type Paths<T, Depth extends 0[] = []> = Depth['length'] extends 5 ? never
  : T extends Function | Blob | AbortSignal ? never
  : T extends readonly (infer Item)[] ? Paths<Item, [0, ...Depth]>
  : T extends object ? { [K in keyof T & string]-?: K | \`\${K}.\${Paths<T[K], [0, ...Depth]>}\` }[keyof T & string]
  : never;
declare function some<T>(): T;
declare function nothingLost<T extends never>(): void;`;

const parse = (path) => ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);

/** TypeScript lets a method's parameters narrow, but not a call signature's. So each method becomes a property. */
function withStrictMethods(file, rename = (name) => name) {
  const statements = file.statements.map((node) => {
    if (!ts.isInterfaceDeclaration(node)) return node.getText();
    const methods = new Map();
    for (const method of node.members.filter(ts.isMethodSignature)) {
      const name = method.name.getText();
      methods.set(name, (methods.get(name) ?? '') + file.text.slice(method.name.end, method.end));
    }
    return [
      `interface ${rename(node.name.text)}${file.text.slice(node.name.end, node.members.pos)}`,
      ...node.members.filter((member) => !ts.isMethodSignature(member)).map((member) => member.getText()),
      // `this` is no type inside an object type.
      ...[...methods].map(([name, text]) =>
        text.endsWith('): this;')
          ? `${name}: ${text.replace(/: this;$/, ' => this;')}`
          : `${name}: { ${text} };`,
      ),
      '}',
    ].join('\n');
  });
  return statements.join('\n');
}

/** What a program may do with one export of the release, now with today's. */
function usesOf(declaration) {
  const name = declaration.name.text;
  if (ts.isFunctionDeclaration(declaration))
    return [`some<typeof today.${name}>() satisfies typeof ${name};`];
  const typeArguments = declaration.typeParameters?.map(() => '[string, number]').join(', ');
  const suffix = typeArguments ? `<${typeArguments}>` : '';
  const [then, now] = [
    `${HANDLES.includes(name) ? 'Released' : ''}${name}${suffix}`,
    `today.${name}${suffix}`,
  ];
  const uses = [`nothingLost<Exclude<Paths<${then}>, Paths<${now}>>>();`];
  if (ts.isClassDeclaration(declaration))
    uses.push(`new today.${name}(...some<ConstructorParameters<typeof ${name}>>()) satisfies ${name};`);
  if (HANDLES.includes(name)) {
    for (const member of new Set(declaration.members.map((member) => member.name.getText()))) {
      const own = `${then}['${member}']`;
      const returnsThis = declaration.members.some(
        (m) => m.name.getText() === member && m.type.getText() === 'this',
      );
      uses.push(
        `some<${now}['${member}']>() satisfies ${returnsThis ? `(...args: Parameters<${own}>) => ${now}` : own};`,
      );
    }
  }
  return uses;
}

/** The compiler's complaints: one for each argument no longer accepted, result no longer given, or name gone. */
export function typeBreaks(releasedPath, todayPath) {
  const released = parse(releasedPath);
  const exported = released.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));
  const declarations = released.statements.filter(({ name }) => exported.includes(name?.text));
  const unchecked = exported.filter((name) => !declarations.some((node) => node.name.text === name));
  if (unchecked.length > 0) throw new Error(`Cannot check the exports ${unchecked.join(', ')}.`);
  const handles = HANDLES.filter((name) => exported.includes(name));
  const files = new Map([
    ['/today.d.ts', withStrictMethods(parse(todayPath))],
    [
      '/released.d.ts',
      `import type { ${handles} } from './today';
      ${withStrictMethods(released, (name) => (handles.includes(name) ? `Released${name}` : name))}
      export type { ${handles.map((name) => `Released${name}`)} };`,
    ],
    [
      '/program.ts',
      `import * as today from './today';
      import { ${exported.map((name) => (handles.includes(name) ? `Released${name}` : name))} } from './released';
      ${PATHS}\n${declarations.flatMap(usesOf).join('\n')}`,
    ],
  ]);
  const options = { strict: true, noEmit: true, types: [], lib: ['lib.es2024.d.ts', 'lib.dom.d.ts'] };
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  host.fileExists = (path) => files.has(path) || fileExists(path);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(({ file, start, messageText }) => {
      const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
      return `${line.trim()}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    });
}
