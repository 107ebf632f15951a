// Parsers for the values of flags. Commander puts the flag and the value before their messages.
import { InvalidArgumentError } from 'commander';
import type { Json } from '../engine';

export type Pair = readonly [key: string, value: string];

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (text.trim() !== '' && Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

/** For a value whose range the engine checks. */
export function anyNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export function jsonObject(text: string): Record<string, Json> {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON: ${(error as SyntaxError).message}.`);
  }
  if (value !== null && typeof value === 'object' && !Array.isArray(value)) return value;
  throw new InvalidArgumentError('It must be a JSON object, such as {"startAge": 20}.');
}

export function brokerList(text: string): string[] {
  const brokers = text.split(',').map((broker) => broker.trim());
  const ports = brokers.map((broker) => Number(/^[\w.-]+:(\d+)$/.exec(broker)?.[1]));
  if (ports.every((port) => port >= 1 && port <= 65535)) return brokers;
  throw new InvalidArgumentError(
    'It must be host:port, such as localhost:9092, with commas between brokers.',
  );
}

export function topicName(text: string): string {
  if (/^[\w.-]{1,249}$/.test(text)) return text;
  throw new InvalidArgumentError('It must be up to 249 letters, digits, dots, hyphens and underscores.');
}

export function addPair(text: string, earlier: readonly Pair[] = []): Pair[] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must be a name and a value, joined by "=".');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

export function addPath(path: string, earlier: readonly string[] = []): string[] {
  return [...earlier, path];
}

/** A list with commas between. */
export function someOf<Choice extends string>(choices: readonly Choice[]): (text: string) => Choice[] {
  return (text) =>
    text.split(',').map((word) => {
      const choice = choices.find((known) => known === word.trim());
      if (!choice) throw new InvalidArgumentError(`Choose among ${choices.join(', ')}.`);
      return choice;
    });
}
