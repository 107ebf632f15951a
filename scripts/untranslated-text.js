// An ESLint rule: what a component says goes through a message, so that it is translated.

const TEXT_ATTRIBUTE =
  /^(aria-(label|description|valuetext)|alt|caption|heading|hint|label|lead|legend|note|placeholder|summary|title|[a-z]+Label)$/;
/** Their content is code. */
const VERBATIM = new Set(['code', 'kbd', 'pre', 'style']);
/** The same in every language. */
const NAMES =
  /\b(Shufflebook|Spark|SQL|JSON|CSV|XLSX|Parquet|MySQL|Python|JavaScript|Markdown|null)\b|\S+[._/]\w+/g;

const hasWords = (text) => /[A-Za-z]{2}/.test(text.replace(NAMES, ''));

/** The literals that an expression can give, or that it puts together. */
function textsIn(node) {
  switch (node.type) {
    case 'Literal':
      return typeof node.value === 'string' ? [[node, node.value]] : [];
    case 'TemplateLiteral':
      return [...node.quasis.map((part) => [node, part.value.cooked]), ...node.expressions.flatMap(textsIn)];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap(textsIn);
    case 'LogicalExpression':
      return [node.left, node.right].flatMap(textsIn);
    case 'BinaryExpression':
      return node.operator === '+' ? [node.left, node.right].flatMap(textsIn) : [];
    default:
      return [];
  }
}

function isShown({ parent }) {
  if (parent.type === 'SvelteAttribute') return TEXT_ATTRIBUTE.test(parent.key.name);
  if (parent.type === 'SvelteStyleDirective' || parent.type === 'SvelteStyleElement') return false;
  for (let above = parent; above; above = above.parent)
    if (above.type === 'SvelteElement' && VERBATIM.has(above.name.name)) return false;
  return true;
}

export const untranslatedText = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(texts) {
      for (const [node, text] of texts)
        if (hasWords(text)) context.report({ node, message: `Say “${text.trim()}” with t() or rich().` });
    }
    const checkText = (node) => isShown(node) && check([[node, node.value]]);
    return {
      SvelteText: checkText,
      SvelteLiteral: checkText,
      SvelteMustacheTag: (node) => isShown(node) && check(textsIn(node.expression)),
      // In a script a lone word may be a key, but a capitalised one is for people.
      Property: ({ key, value, parent }) =>
        parent.type === 'ObjectExpression' &&
        TEXT_ATTRIBUTE.test(key.name ?? key.value) &&
        check(textsIn(value).filter(([, text]) => /^[A-Z][a-z]|[a-z] [a-z]/.test(text))),
    };
  },
};
