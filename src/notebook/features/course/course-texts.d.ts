declare module 'virtual:course.*' {
  /** From `scripts/shipped-texts.js`. */
  const source: import('./course').CourseSource;
  export default source;
}
