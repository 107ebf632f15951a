import type { InputFile } from '../../../host/api';

/** The files of a drop, folders opened. Call it during the event: the browser empties the transfer afterwards. */
export async function droppedFiles(transfer: DataTransfer): Promise<InputFile[]> {
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return filesUnder(entry);
    const file = item.getAsFile();
    return file ? [{ name: file.name, content: file }] : [];
  });
  return (await Promise.all(found)).flat();
}

async function filesUnder(entry: FileSystemEntry): Promise<InputFile[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ name: entry.fullPath.slice(1), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: InputFile[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return files;
    // As Hadoop does, pass over _SUCCESS, .crc and the like.
    for (const child of batch.filter(({ name }) => !/^[._]/.test(name)))
      files.push(...(await filesUnder(child)));
  }
}
