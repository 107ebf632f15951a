import { durationSetting, intSetting } from './definition';

export const STREAMING_SETTINGS = {
  'shufflebook.streaming.batchInterval': durationSetting('5s', 'How often a stream starts a batch.'),
  'shufflebook.streaming.slideInterval': durationSetting(
    '10s',
    "How often a stream's window slides, and its dashboard is read again.",
  ),
  'shufflebook.streaming.maxLinesPerBatch': intSetting(
    2_000_000,
    'The most lines that a batch takes, even if back-pressure would allow more.',
    { min: 1 },
  ),
};
