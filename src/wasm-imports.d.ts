/** An AssemblyScript file, compiled, in base 64. */
declare module '*.as.ts?wasm' {
  const code: string;
  export default code;
}
