declare module 'virtual:python-pack' {
  /** The file's address within the site. */
  const name: string;
  export default name;
}
