import { ShufflebookError, reason } from '../../engine';
import type { Question } from './api';

/** A file that can be read once the user corrects something. The page and the command line each say how. */
export class OpenQuestion extends ShufflebookError {
  readonly about: Question['about'];

  constructor({ about, message }: Question) {
    // The field is the correction that would answer it.
    super('input', reason('OPEN_QUESTION', '{question}', { question: { field: about, text: message } }));
    this.about = about;
  }
}

export function question(about: Question['about'], fileName: string, cause: string): Question {
  return { about, message: `Cannot read ${fileName}: ${cause}` };
}
