import { phrase, reason, reasonsOf, ShufflebookError, worded, type Reason } from '../../engine';
import type { Question } from './api';

/** A file that can be read once the user corrects something. The page and the command line each say how. */
export class OpenQuestion extends ShufflebookError {
  readonly about: Question['about'];

  constructor(asked: Question) {
    const [{ about }, [text]] = [asked, reasonsOf(asked, 'message')];
    // The field is the correction that would answer it.
    super('input', reason('OPEN_QUESTION', '{question}', { question: { field: about, text } }));
    this.about = about;
  }
}

export function question(about: Question['about'], fileName: string, cause: Reason): Question {
  return { about, ...worded({ message: phrase('Cannot read {file}: {cause}', { file: fileName, cause }) }) };
}

/** A warning about a file or a table. */
export function noteOn(name: string, note: Reason): Reason {
  return phrase('{name}: {note}', { name, note });
}

export function atLine(line: number, cause: Reason): Reason {
  return phrase('Line {line}: {cause}.', { line, cause });
}
