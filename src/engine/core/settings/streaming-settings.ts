import { translatable } from '../phrase';
import { durationSetting, intSetting } from './definition';

export const STREAMING_SETTINGS = {
  'shufflebook.streaming.batchInterval': durationSetting(
    '5s',
    translatable('How often a stream starts a batch.'),
  ),
  'shufflebook.streaming.slideInterval': durationSetting(
    '10s',
    translatable("How often a stream's window slides, and its dashboard is read again."),
  ),
  'shufflebook.streaming.maxLinesPerBatch': intSetting(
    2_000_000,
    translatable('The most lines that a batch takes, even if back-pressure would allow more.'),
    { min: 1 },
  ),
};
