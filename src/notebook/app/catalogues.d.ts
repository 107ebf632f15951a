declare module 'virtual:catalogues' {
  /** The address of each translated language's catalogue, from `scripts/catalogues.js`. */
  const addresses: Readonly<Record<string, string>>;
  export default addresses;
}
