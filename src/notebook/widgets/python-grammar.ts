import { pythonLanguage } from '@codemirror/lang-python';
import { indentUnit } from '@codemirror/language';

export const PYTHON = [pythonLanguage, indentUnit.of('    ')];
