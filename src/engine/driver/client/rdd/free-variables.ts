// What a function's text uses but does not declare.
import { parse, type Program } from 'acorn';
import { analyze } from 'eslint-scope';

export interface FunctionText {
  /** An expression whose value is the function. */
  readonly source: string;
  /** `this` is among them if the function uses it. */
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
}

/**
 * The globals that a function may use unasked. The rest of a worker's, such as `name`, `length` and `location`,
 * are too like the names of people's own variables, and would silently stand in for them.
 */
const GLOBALS = new Set(
  `globalThis undefined NaN Infinity isFinite isNaN parseFloat parseInt encodeURI decodeURI encodeURIComponent
  decodeURIComponent Object Array String Number Boolean BigInt Symbol Math JSON Date RegExp Map Set WeakMap WeakSet
  Promise Proxy Reflect Intl Iterator Error TypeError RangeError SyntaxError ArrayBuffer DataView Int8Array
  Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array
  BigUint64Array TextEncoder TextDecoder atob btoa structuredClone setTimeout clearTimeout
  console indexedDB IDBKeyRange`.split(/\s+/),
);

export function isSafeGlobal(name: string): boolean {
  return GLOBALS.has(name);
}

/** Undefined if the text is no JavaScript, as that of a built-in or bound function is not. */
export function analyseFunction(text: string): FunctionText | undefined {
  // The text of a method, such as `add(a, b) {}`, is no expression outside an object.
  for (const source of [text, `({}).constructor.values({${text}\n})[0]`]) {
    const tree = parsed(`(${source}\n)`);
    if (!tree) continue;
    const { scopes } = analyze(tree as never, {
      ecmaVersion: 2025,
      sourceType: 'script',
      impliedStrict: true,
    });
    const [global] = scopes;
    const names = (references: typeof global.through): string[] =>
      references.map(({ identifier }) => identifier.name);
    const outermost = scopes.find((scope) => scope.type === 'function');
    const usesThis = [global, outermost].some((scope) => scope && 'thisFound' in scope && scope.thisFound);
    return {
      source,
      reads: new Set([...names(global.through), ...(usesThis ? ['this'] : [])]),
      writes: new Set(names(global.through.filter((reference) => reference.isWrite()))),
    };
  }
  return undefined;
}

function parsed(source: string): Program | undefined {
  try {
    return parse(source, { ecmaVersion: 'latest', ranges: true });
  } catch {
    return undefined;
  }
}
