// The analyser turns `window` and `session_window` into operators, so a call that gets here is misplaced.
import { arity, invalid, mismatch, type Definitions } from '../binding/call';
import { field } from '../binding/fragments';
import { strict } from './define';

export const TIME_WINDOWS: Definitions = {
  'window session_window': (call) => {
    throw invalid(call, 'can be used only in a SELECT list and in GROUP BY');
  },
  window_time: (call) => {
    arity(call, 1);
    const [window] = call.types;
    const fields = window.kind === 'struct' ? window.fields : [];
    if (fields.map(({ name }) => name).join() !== 'start,end' || !fields[1].type.kind.startsWith('timestamp'))
      throw mismatch(call, 0, 'the result of window or session_window');
    return strict(fields[1].type, call.types, (value) => `(${field(value, 1)} - to_microseconds(1))`);
  },
};
