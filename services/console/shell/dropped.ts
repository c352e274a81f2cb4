// What a user drops or chooses: files, and folders with all that is in them.
import { type PlacedFile, tarOf } from './tar.ts';

function packed(folder: string, files: PlacedFile[]): File {
  if (files.length === 0) throw new Error(`The folder ${folder} has no files.`);
  return tarOf(`${folder}.tar`, files);
}

async function filesBelow(folder: FileSystemDirectoryEntry, prefix = ''): Promise<PlacedFile[]> {
  const reader = folder.createReader();
  const found: PlacedFile[][] = [];
  for (;;) {
    // Each call gives only the next hundred or so.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found.flat();
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isDirectory) found.push(await filesBelow(entry as FileSystemDirectoryEntry, `${path}/`));
      else {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        found.push([{ path, file }]);
      }
    }
  }
}

export const hasFolder = ({ items }: DataTransfer): boolean =>
  [...items].some((item) => item.webkitGetAsEntry()?.isDirectory);

/** Each folder becomes one tar. Call it during the event, because the browser empties the transfer afterwards. */
export function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const files = [...items].flatMap((item): (File | Promise<File>)[] => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory)
      return [filesBelow(entry as FileSystemDirectoryEntry).then((found) => packed(entry.name, found))];
    const file = item.getAsFile();
    return file ? [file] : [];
  });
  return Promise.all(files);
}

/** Packs the files of a folder that was picked in the browser's dialog. */
export function chosenFolder(files: File[]): File {
  const [folder = ''] = files[0]?.webkitRelativePath.split('/') ?? [];
  return packed(
    folder,
    files.map((file) => ({ path: file.webkitRelativePath.slice(folder.length + 1), file })),
  );
}

/** Opens the browser's dialog for files, or for a folder. */
export function pickFiles(
  kind: { multiple: true } | { webkitdirectory: true },
  onFiles: (files: File[]) => void,
): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => input.files?.length && onFiles([...input.files]);
  input.click();
}
