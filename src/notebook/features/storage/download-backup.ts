import { t } from '#messages';
import type { Shufflebook } from '../../../host/api';
import { formatBytes } from '../../common/format';
import { saveFile } from '../../widgets/save-file';

/** Gives a sentence that says what was downloaded. */
export async function downloadBackup(engine: Shufflebook, signal: AbortSignal): Promise<string> {
  const backup = await engine.backUp({ signal });
  const name = `shufflebook-${new Date().toLocaleDateString('sv')}.backup`;
  saveFile(name, backup);
  return t('Downloaded {name}, {size}.', { name, size: formatBytes(backup.size) });
}
