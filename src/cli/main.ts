#!/usr/bin/env node
import { CommanderError } from 'commander';
import { describeFailure, FAILED, isSystemError, WRONG_CALL } from './failure';
import { complain } from './terminal/output';
import { createProgram } from './program';

process.stdout.on('error', (error: Error) => {
  // A reader such as `head` closes the pipe once it has enough.
  if (isSystemError(error) && error.code === 'EPIPE') process.exit();
  complain(`Cannot write the output: ${error.message}`);
  process.exit(FAILED);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  // Setting the code, where exit() would not, lets pipes drain.
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  } else {
    const { message, exitCode } = describeFailure(error);
    complain(message);
    process.exitCode = exitCode;
  }
}
