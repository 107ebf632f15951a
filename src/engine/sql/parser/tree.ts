// Reading ANTLR's parse trees.
import { ParserRuleContext, TerminalNode, type ParseTree, type Token } from 'antlr4ng';
import type { ShufflebookError, Position } from '../../core/errors';
import { reason, type Reason } from '../../core/reason';
import type { Source } from '../../contract/ast';
import { errorAt, positionOf, unquoted } from './tokens';

/** A child that the grammar guarantees, though the generated types do not. */
export function sure<T>(node: T | null | undefined): T {
  if (node === null || node === undefined) throw new Error('The parse tree lacks a required part');
  return node;
}

export function startOf(node: ParserRuleContext): Position {
  return positionOf(sure(node.start));
}

export function textOf(node: ParserRuleContext): string {
  const start = sure(node.start);
  return start.inputStream?.getText(start.start, sure(node.stop).stop) ?? '';
}

export function sourceOf(node: ParserRuleContext): Source {
  return { position: startOf(node), text: textOf(node) };
}

export function tokensOf(node: ParseTree): Token[] {
  if (node instanceof TerminalNode) return [sure(node.symbol)];
  return node instanceof ParserRuleContext ? (node.children ?? []).flatMap(tokensOf) : [];
}

export function nameOf(node: ParserRuleContext): string {
  return unquoted(node.getText());
}

/** The names in a dotted name or in a bracketed list. */
export function namesOf(node: ParserRuleContext | null | undefined): string[] {
  const texts = node ? tokensOf(node).map((token) => token.text ?? '') : [];
  return texts.filter((text) => !/^[.,()]$/.test(text)).map(unquoted);
}

export function unsupported(node: ParserRuleContext, what: string): ShufflebookError {
  return errorAt(
    sure(node.start),
    'unsupported',
    reason('UNSUPPORTED_FEATURE', '{what} is not supported.', { what }),
  );
}

export function invalid(node: ParserRuleContext, why: Reason): ShufflebookError {
  return errorAt(sure(node.start), 'syntax', why);
}
