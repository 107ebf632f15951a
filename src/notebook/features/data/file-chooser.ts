import type { InputFile } from '../../../host/api';

/** What was chosen in a file input. Of a folder, `_SUCCESS`, `.crc` and the like are passed over, as in Hadoop. */
export function inputFiles(input: HTMLInputElement): InputFile[] {
  return [...(input.files ?? [])]
    .filter((file) => !/\/[._]/.test(file.webkitRelativePath))
    .map((file) => ({ name: file.webkitRelativePath || file.name, content: file }));
}

export function chooseFiles(what: 'files' | 'folder', onchosen: (files: InputFile[]) => void): void {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = true;
  input.webkitdirectory = what === 'folder';
  input.onchange = () => onchosen(inputFiles(input));
  input.click();
}
