import { expect } from 'vitest';
import { SOLUTIONS } from '../testing/solutions';

const met = ({ goals }) => goals.map((goal) => goal.met);

// The goals on a task's share of the log need a log of three files.
const THREE_FILES = { actions: 20_001 };

export default {
  'challenge-straggler': {
    small: { actions: 2000 },
    shows({ challenge }) {
      expect(met(challenge.Yours)).toEqual([false, false, true]);
    },
    solution: SOLUTIONS['challenge-straggler'],
  },

  'challenge-heavy-shuffle': {
    small: THREE_FILES,
    shows({ challenge }) {
      expect(met(challenge.Yours).slice(0, 2)).toEqual([false, true]);
    },
    solution: SOLUTIONS['challenge-heavy-shuffle'],
  },

  'challenge-out-of-memory': {
    small: THREE_FILES,
    shows({ challenge }) {
      expect(challenge.Yours.error.message).toMatch(/^Out of memory .* the key 1 /);
      expect(met(challenge.Given)[0], 'more memory').toBe(false);
    },
    solution: SOLUTIONS['challenge-out-of-memory'],
  },

  'challenge-full-scan': {
    shows({ challenge }) {
      expect(met(challenge.Yours)).toEqual([false, false]);
    },
    solution: SOLUTIONS['challenge-full-scan'],
  },

  'challenge-recomputation': {
    shows({ challenge }) {
      expect(met(challenge.Yours)).toEqual([false, true, true]);
    },
    solution: SOLUTIONS['challenge-recomputation'],
  },
};
